"""A one-wire interface that counts edges: the STH4156's AS2Cwire and the AP3156's SDI."""
