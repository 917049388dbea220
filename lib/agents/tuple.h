/* Tuples packed into 16 bits, mood models and mixes. */
#ifndef PXM_AGENTS_TUPLE_H
#define PXM_AGENTS_TUPLE_H

#include <proxemica/agents.h>

#include "core/internal.h"

/* From the lowest bit: masked, mood, age group (2), gender, moving, mood from levels, IS (2),
 * ES (2), FC (4). The low five bits are the profile: all that a Hall table asks about. */
typedef uint16_t pxmi_traits;

enum {
    PXMI_TRAIT_MASKED = 1,
    PXMI_TRAIT_SCARED = 2,
    PXMI_TRAIT_MOVING = 32,
    PXMI_TRAIT_FROM_LEVELS = 64,
    PXMI_PROFILES = 32
};

static inline unsigned pxmi_profile(pxmi_traits traits)
{
    return traits & (PXMI_PROFILES - 1U);
}

static inline unsigned pxmi_is_masked(pxmi_traits traits)
{
    return traits & PXMI_TRAIT_MASKED;
}

pxm_status pxmi_check_tuple(const pxm_tuple *tuple);
pxm_status pxmi_check_tuples(const pxm_tuple *tuples, size_t count);
/* For a checked tuple. Settles a mood that comes from levels. */
pxmi_traits pxmi_pack(const pxm_tuple *tuple, const pxm_mood_model *model);
pxm_tuple pxmi_unpack(pxmi_traits traits);

pxm_status pxmi_import_mood_model(pxm_mood_model *ours, const pxm_mood_model *theirs);
pxm_status pxmi_import_mix(pxm_mix *ours, const pxm_mix *theirs);
/* For a checked mix. The mood that levels give is left to pxmi_pack(). */
pxm_tuple pxmi_draw_tuple(const pxm_mix *mix, const gsl_rng *rng);

/* How tables spell the values, for pxmi_table_word(). */
extern const char *const PXMI_GENDER_WORDS[2],
    *const PXMI_AGE_WORDS[4], *const PXMI_MOOD_WORDS[2], *const PXMI_MASK_WORDS[2];

#endif
