"""The KTD3156 on a long capture: each file does with arrays what its namesake does edge by edge."""

from ledmodels.ktd3156.player.player import Ktd3156Player

PLAYER = Ktd3156Player
