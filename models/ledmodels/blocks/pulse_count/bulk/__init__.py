"""The pulse-count receiver, rules and adviser over arrays, for `ledmodels.bulk`.

Each takes a train of whole pulses, from just after one rising edge to just after another, and
leaves its plain counterpart as those edges would have. The few edges around it go the plain way.
"""
