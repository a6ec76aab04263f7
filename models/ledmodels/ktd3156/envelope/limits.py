"""How far legal parts may differ, and the sources that the bounds name."""

from ledmodels.envelope import Source, Span, typical
from ledmodels.ktd3156.datasheet import DIMMING_HZ, LONGEST_PERIOD
from ledmodels.units import US, S

# Assumed: a duty shows to this share of full scale.
ACCURACY = 0.005
# The glitch filter has no figure, but must pass 4 % at 30 kHz: 1.33 us. Less may be dropped.
SURE_LEVEL = 1 * US
# The longest level in PWM that every part reads. After it the pin may be taken to have stopped.
LONGEST_LEVEL = LONGEST_PERIOD - SURE_LEVEL
# F_DIM is only typical.
LONGEST_DIMMING_PERIOD = S // typical(DIMMING_HZ).least

# Thermal Shutdown: "reaches 150 C", but falls only "approximately" to 135 C.
TRIP_C = Span(150, 150)
RELEASE_C = Span(150 - typical(15).most, 150 - typical(15).least)

FULL_SCALE = Source("Maximum LED Current Setting")
TABLE_1 = Source("Table 1")
ANALOG_DIMMING = Source("Analog (DC Current) Dimming Mode")
PWM_DIMMING = Source("PWM Dimming Mode")
SHUTDOWN = Source("Electrical Characteristics, T_OFF")
ENABLE = Source("Pin Descriptions, PWM")
UVLO = Source("Electrical Characteristics, UVLO")
OUTPUT_SHORT = Source("Electrical Characteristics, V_OVP_SC")
THERMAL = Source("Thermal Shutdown")
FAULTS = Source("Fault Protection")
SINKS = Source("Functional Description")

RESPONSE = Source("response", assumed=True)
DIRECT_PWM = Source("direct PWM", assumed=True)
STOPPED_PIN = Source("a pin that stops", assumed=True)
MODE = Source("mode", assumed=True)
