#define CHOOSE pxmi_choose_avx2
#include "automaton/window_x86.h"

/* Tests two directions. A saturating pack halves the width, and what was not zero stays not zero.
 */
static inline __m256i pack_pair(__m256i counted, const pxmi_window *ahead)
{
    return _mm256_packs_epi16(_mm256_and_si256(counted, load_rows(ahead)),
                              _mm256_and_si256(counted, load_rows(ahead + 1)));
}

static inline unsigned forbidden(const pxmi_tile *tile, const view *seen)
{
    const __m256i counted = load_window(seen);
    const pxmi_window *ahead = tile->by_direction;
    /* One word for each direction, in each half of the register. */
    const __m256i hits = _mm256_packs_epi16(
        _mm256_packs_epi16(pack_pair(counted, ahead), pack_pair(counted, ahead + 2)),
        _mm256_packs_epi16(pack_pair(counted, ahead + 4), pack_pair(counted, ahead + 6)));
    const __m128i both =
        _mm_or_si128(_mm256_castsi256_si128(hits), _mm256_extracti128_si256(hits, 1));
    const __m128i open = _mm_cmpeq_epi16(both, _mm_setzero_si128());
    return ~(unsigned)_mm_movemask_epi8(_mm_packs_epi16(open, open)) & ALL_DIRECTIONS;
}
