// Verilator 5.048's runtime counts toggles of a signal over 64 bits by shifting each 32-bit word
// past its width, which credits a bit's toggle to every 32nd bit above it too. This takes its place.
#pragma once
#if VM_COVERAGE

#include "verilated_cov.h"

template <typename Now, typename Before>
void count_wide_toggles(int width, uint32_t* counts, const Now& now, const Before& before) {
    for (int word = 0; word < VL_WORDS_I(width); ++word) {
        for (EData changed = now[word] ^ before[word]; changed; changed &= changed - 1) {
            const int bit = __builtin_ctz(changed);
            ++counts[2 * (word * VL_EDATASIZE + bit) + (now[word] >> bit & 1)];
        }
    }
}

#define VL_COV_TOGGLE_CHG_ST_W count_wide_toggles

#endif
