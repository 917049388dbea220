#include "agents/internal.h"

#include <gsl/gsl_randist.h>

const char *const PXMI_GENDER_WORDS[2] = {"male|m|man|men", "female|f|woman|women|w"};
const char *const PXMI_AGE_WORDS[4] = {"young|y", "young_adult|ya", "adult|a", "elderly|e"};
const char *const PXMI_MOOD_WORDS[2] = {"neutral|calm", "scared"};
const char *const PXMI_MASK_WORDS[2] = {"off|no|n|0|0.0|false|unmasked|no_mask|without",
                                        "on|yes|y|1|1.0|true|masked|mask|with"};

pxm_status pxmi_check_tuple(const pxm_tuple *tuple)
{
    PXMI_NOT_NULL(tuple);
    PXMI_RANGE("gender", tuple->gender, PXM_GENDER_MALE, PXM_GENDER_FEMALE);
    PXMI_RANGE("age_group", tuple->age_group, PXM_AGE_YOUNG, PXM_AGE_ELDERLY);
    PXMI_FLAG("masked", tuple->masked);
    PXMI_RANGE("mood", tuple->mood, PXM_MOOD_NEUTRAL, PXM_MOOD_SCARED);
    PXMI_FLAG("moving", tuple->moving);
    PXMI_FLAG("mood_from_levels", tuple->mood_from_levels);
    PXMI_RANGE("internal_sociality", tuple->internal_sociality, 0, 3);
    PXMI_RANGE("external_sociality", tuple->external_sociality, 0, 3);
    PXMI_RANGE("fear_of_contagion", tuple->fear_of_contagion, 0, 8);
    PXMI_RESERVED(tuple->reserved[0] | tuple->reserved[1] | tuple->reserved[2]);
    return PXM_OK;
}

pxm_status pxmi_check_tuples(const pxm_tuple *tuples, size_t count)
{
    PXMI_ARRAY(tuples, count);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(pxmi_check_tuple(&tuples[i]), "tuple %zu", i);
    return PXM_OK;
}

pxmi_traits pxmi_pack(const pxm_tuple *tuple, const pxm_mood_model *model)
{
    const int gender = tuple->gender;
    const double measure = model->alpha[gender] * tuple->internal_sociality +
                           model->beta[gender] * tuple->external_sociality +
                           model->gamma[gender] * tuple->fear_of_contagion;
    const int mood = tuple->mood_from_levels ? measure > model->threshold[gender] : tuple->mood;
    return (pxmi_traits)(tuple->masked | mood << 1 | tuple->age_group << 2 | gender << 4 |
                         tuple->moving << 5 | tuple->mood_from_levels << 6 |
                         tuple->internal_sociality << 7 | tuple->external_sociality << 9 |
                         tuple->fear_of_contagion << 11);
}

pxm_tuple pxmi_unpack(pxmi_traits traits)
{
    return (pxm_tuple){.masked = traits & 1,
                       .mood = traits >> 1 & 1,
                       .age_group = traits >> 2 & 3,
                       .gender = traits >> 4 & 1,
                       .moving = traits >> 5 & 1,
                       .mood_from_levels = traits >> 6 & 1,
                       .internal_sociality = traits >> 7 & 3,
                       .external_sociality = traits >> 9 & 3,
                       .fear_of_contagion = (uint8_t)(traits >> 11)};
}

void pxm_mood_model_init(pxm_mood_model *model, size_t size)
{
    const pxm_mood_model defaults = {
        .alpha = {-0.25, -0.25}, .beta = {-0.5, -0.5}, .gamma = {1, 1}, .threshold = {2.9, 2.9}};
    pxmi_struct_export(model, size, &defaults, sizeof defaults);
}

pxm_status pxmi_import_mood_model(pxm_mood_model *ours, const pxm_mood_model *theirs)
{
    PXMI_TRY(PXMI_IMPORT(pxm_mood_model, *ours, theirs));
    PXMI_RESERVED(ours->reserved);
    for (int gender = 0; gender < 2; gender++) {
        PXMI_FINITE("alpha", ours->alpha[gender]);
        PXMI_FINITE("beta", ours->beta[gender]);
        PXMI_FINITE("gamma", ours->gamma[gender]);
        PXMI_FINITE("threshold", ours->threshold[gender]);
    }
    return PXM_OK;
}

void pxm_mix_init(pxm_mix *mix, size_t size)
{
    const pxm_mix defaults = {
        .female = 0.5, .age_groups = {1, 1, 1, 1}, .masked = 0.5, .scared = 0.5, .moving = 0.5};
    pxmi_struct_export(mix, size, &defaults, sizeof defaults);
}

pxm_status pxm_mix_preset(pxm_mix *mix, uint32_t preset)
{
    PXMI_RANGE("preset", preset, PXM_POPULATION_PANDEMIC, PXM_POPULATION_EVERYDAY);
    pxm_mix ours;
    pxm_mix_init(&ours, sizeof ours);
    if (preset == PXM_POPULATION_EVERYDAY)
        ours.masked = ours.scared = 0;
    return pxmi_struct_return(mix, &ours, sizeof ours, "pxm_mix");
}

pxm_status pxmi_import_mix(pxm_mix *ours, const pxm_mix *theirs)
{
    PXMI_TRY(PXMI_IMPORT(pxm_mix, *ours, theirs));
    PXMI_FLAG("mood_from_levels", ours->mood_from_levels);
    PXMI_RANGE("the share of female", ours->female, 0, 1);
    PXMI_RANGE("the share of masked", ours->masked, 0, 1);
    PXMI_RANGE("the share of scared", ours->scared, 0, 1);
    PXMI_RANGE("the share of moving", ours->moving, 0, 1);
    return pxmi_check_weights("age_groups", ours->age_groups, 4);
}

pxm_tuple pxmi_draw_tuple(const pxm_mix *mix, const gsl_rng *rng)
{
    pxm_tuple tuple = {.mood_from_levels = (uint8_t)mix->mood_from_levels};
    tuple.gender = (uint8_t)gsl_ran_bernoulli(rng, mix->female);
    tuple.age_group = (uint8_t)pxmi_pick_weighted(mix->age_groups, PXMI_COUNT(mix->age_groups),
                                                  gsl_rng_uniform(rng));
    tuple.masked = (uint8_t)gsl_ran_bernoulli(rng, mix->masked);
    tuple.mood = (uint8_t)gsl_ran_bernoulli(rng, mix->scared);
    tuple.moving = (uint8_t)gsl_ran_bernoulli(rng, mix->moving);
    if (mix->mood_from_levels) {
        tuple.internal_sociality = (uint8_t)gsl_rng_uniform_int(rng, 4);
        tuple.external_sociality = (uint8_t)gsl_rng_uniform_int(rng, 4);
        tuple.fear_of_contagion = (uint8_t)gsl_rng_uniform_int(rng, 9);
    }
    return tuple;
}

pxm_status pxm_mix_draw(const pxm_mix *mix, uint64_t seed, size_t count, pxm_tuple *tuples)
{
    PXMI_ARRAY(tuples, count);
    pxm_mix ours;
    PXMI_TRY(pxmi_import_mix(&ours, mix));
    pxm_mood_model model;
    pxm_mood_model_init(&model, sizeof model);
    pxmi_stream stream;
    const gsl_rng *rng = pxmi_stream_open(&stream, pxmi_key(seed, 0, PXMI_FOR_TUPLES));
    for (size_t i = 0; i < count; i++) {
        const pxm_tuple drawn = pxmi_draw_tuple(&ours, rng);
        tuples[i] = pxmi_unpack(pxmi_pack(&drawn, &model));
    }
    return PXM_OK;
}
