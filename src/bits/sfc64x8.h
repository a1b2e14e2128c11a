/* Rounds of eight SFC64 lanes. Compilers keep the state in vector registers only when told so. */
#include <stddef.h>
#include <stdint.h>

#include "vector/vectors.h"

/* The lanes are stepped in parts of at most 256 bits, as the ziggurats use the words. Wider vectors
   can slow an Intel processor down, and the short loop would not make up for that. */
#define LANES_PER_PART (LANES_PER_VECTOR < 4 ? LANES_PER_VECTOR : 4)
#define PARTS (8 / LANES_PER_PART)

typedef uint64_t lane_vector AS_VECTOR(LANES_PER_PART);
typedef lane_vector unaligned_lanes IN_ANY_ARRAY;

/* `state` has the rows a, b, c and counter. Each round writes eight words. */
static inline void step_lanes(uint64_t state[4][8], uint64_t *words, ptrdiff_t rounds) {
    lane_vector s[4][PARTS];
    UNROLLED for (int row = 0; row < 4; row++)
        UNROLLED for (int v = 0; v < PARTS; v++)
            s[row][v] = ((unaligned_lanes *)state[row])[v];
    for (; rounds > 0; rounds--, words += 8)
        UNROLLED for (int v = 0; v < PARTS; v++) {
            lane_vector b = s[1][v], c = s[2][v], word = s[0][v] + s[3][v] + b;
            s[0][v] = b ^ (b >> 11);
            s[1][v] = c + (c << 3);
            s[2][v] = ((c << 24) | (c >> 40)) + word;
            s[3][v] += 1;
            ((unaligned_lanes *)words)[v] = word;
        }
    UNROLLED for (int row = 0; row < 4; row++)
        UNROLLED for (int v = 0; v < PARTS; v++)
            ((unaligned_lanes *)state[row])[v] = s[row][v];
}
