"""The SM8133B datasheet's figures. NPC NC0503AE, 2005.06."""

from enum import IntEnum

from ledmodels.logic_levels import LogicLevels
from ledmodels.units import NS

EN, SCK, SDA, RESETB = "en_i", "sck_i", "sda_i", "resetb_i"
FRAME_BITS = 8

# AC Characteristics: each is a minimum.
T_SCK = 2000 * NS
T_WH = 800 * NS
T_WL = 800 * NS
T_CS = 1000 * NS
T_CH = 800 * NS
T_CR = 1000 * NS
T_DS = 600 * NS
T_DH = 600 * NS

# DC Characteristics.
SOFT_START_US = 1300
SOFT_START_MAX_US = 3000
TOTAL_MAX_UA = 200_000

# DC Characteristics: V_IL and V_IH.
# Absolute Maximum Ratings: 0.3 V over a V_IN of at most 5.5 V. Of the logic pins it names only EN.
LEVELS = LogicLevels(low_mv=600, high_mv=1800, most_mv=5800)

# Thermal Shutdown Circuit.
TRIP_C = 180
RELEASE_C = 160

# LDO.
LDO_OC_US = 200
LDO_RETRY_US = 1_400_000
LDO_STRIKES = 12

BACKLIGHT = (1, 2, 3, 4, 5, 6)
FLASH = 7


class Mode(IntEnum):
    """Mode selection: a frame's first four bits."""

    RESET = 0x0
    GROUPING = 0x1
    A_DIMMING = 0x2
    B_DIMMING = 0x3
    DIN7_DIMMING = 0x4
    LED_ON = 0x5
    SYSTEM = 0x6
    RESET_E = 0xE


RESET_MODES = (Mode.RESET, Mode.RESET_E)
SERIAL_TEST_MODE = 0xF

# A frame's last four bits, in the order in which they are sent.
D1, D2, D3, D4 = 8, 4, 2, 1

# Grouping register: the bit that moves an LED to the B group. LED1 and LED2 are always in A.
GROUPING_BITS = {3: D1, 4: D2, 5: D3, 6: D4}

# LED ON register. The System register has the groups' bits in the same places.
A_GROUP, B_GROUP, DIN7, LDO = D1, D2, D3, D4
LED_GROUPS = A_GROUP | B_GROUP | DIN7
GROUP_NAMES = {A_GROUP: "A group", B_GROUP: "B group", DIN7: "DIN7"}
DIMMING = {A_GROUP: Mode.A_DIMMING, B_GROUP: Mode.B_DIMMING, DIN7: Mode.DIN7_DIMMING}

# System register: the maximum current with the group's bit low, and with it high.
MAXIMUM_UA = {A_GROUP: (30_000, 15_000), B_GROUP: (30_000, 15_000), DIN7: (150_000, 75_000)}
# A dimming register selects so many fifteenths of that maximum.
DIMMING_STEPS = 15
