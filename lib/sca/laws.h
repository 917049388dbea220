/* The laws of a field, whatever the space: how it weakens, and how its sources combine. */
#ifndef PXM_SCA_LAWS_H
#define PXM_SCA_LAWS_H

#include "sca/engine.h"

static inline bool pxmi_is_summed(const pxmi_field_type *field)
{
    return field->spec.compose == PXM_COMPOSE_SUM && field->spec.compose_callback == PXM_NONE;
}

static inline int64_t pxmi_in_units(double intensity)
{
    const double exact = intensity / PXMI_SUM_UNIT;
    return (int64_t)exact + ((double)(int64_t)exact < exact);
}

/* A source's intensity as it enters a composition: sums round it up to whole units. */
static inline double pxmi_as_composed(const pxmi_field_type *field, double intensity)
{
    return pxmi_is_summed(field) ? (double)pxmi_in_units(intensity) * PXMI_SUM_UNIT : intensity;
}

static inline double pxmi_composed(uint32_t compose, double all, double next)
{
    return compose == PXM_COMPOSE_SUM   ? all + next
           : compose == PXM_COMPOSE_MAX ? PXMI_MAX(all, next)
                                        : PXMI_MIN(all, next);
}

static inline double pxmi_reach_of(const pxmi_field_type *field, double intensity)
{
    const pxm_field *spec = &field->spec;
    const bool runs_out =
        spec->diffusion == PXM_DIFFUSION_LINEAR && spec->diffusion_callback == PXM_NONE;
    /* Slack, so that a range of 1.2 m holds three cells of 0.4 m. */
    return (1 + 1e-6) * (runs_out ? PXMI_MIN(spec->range, intensity / spec->rate) : spec->range);
}

static inline bool pxmi_is_in_range(const pxm_field *spec, double distance)
{
    return distance <= spec->range * (1 + 1e-6);
}

static inline double pxmi_built_in(const pxm_field *spec, double intensity, double distance)
{
    if (spec->diffusion == PXM_DIFFUSION_LINEAR)
        return PXMI_MAX(intensity - spec->rate * distance, 0);
    return intensity *
           (spec->diffusion == PXM_DIFFUSION_CONSTANT ? 1 : pxmi_exp(-spec->rate * distance));
}

static inline double pxmi_weakened(pxm_sca *sca, const pxmi_field_type *field,
                                   const pxmi_emitter *emitter, pxm_id source, double distance)
{
    const pxm_field *spec = &field->spec;
    if (!pxmi_is_in_range(spec, distance))
        return 0;
    if (spec->diffusion_callback != PXM_NONE)
        return pxmi_sca_call(
            sca, spec->diffusion_callback,
            (pxm_sca_call){.value = {emitter->intensity, source, emitter->payload, 0},
                           .distance = distance},
            true);
    return pxmi_built_in(spec, emitter->intensity, distance);
}

/* Folds one more value in. Of equals the lower id leads, so the order of sources plays no part. */
static inline void pxmi_combine(pxm_sca *sca, const pxmi_field_type *field, pxm_field_value *all,
                                double *leading, pxm_field_value next)
{
    if (next.intensity <= 0)
        return;
    const pxm_field *spec = &field->spec;
    const bool first = all->source == PXM_NOBODY;
    const bool weakest = spec->compose == PXM_COMPOSE_MIN && spec->compose_callback == PXM_NONE;
    const bool leads =
        first || (next.intensity == *leading ? next.source < all->source
                                             : (next.intensity < *leading) == weakest);
    double intensity = leads ? next.intensity : *leading;
    if (pxmi_is_summed(field))
        intensity = all->intensity + pxmi_as_composed(field, next.intensity);
    else if (spec->compose_callback != PXM_NONE && !first)
        intensity = pxmi_sca_call(sca, spec->compose_callback,
                                  (pxm_sca_call){.value = *all, .other = next}, true);
    if (leads) {
        *all = next;
        *leading = next.intensity;
    }
    all->intensity = intensity;
}

#endif
