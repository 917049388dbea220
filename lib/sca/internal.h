/* The field engine, and how a crowd drives one whose agents are its walkers. */
#ifndef PXM_SCA_INTERNAL_H
#define PXM_SCA_INTERNAL_H

#include "sca/engine.h"
#include "sca/laws.h"

/* sca.c */
pxm_status pxmi_sca_create_in(const pxmi_heap *like, const pxmi_habitat *habitat, void *owner,
                              pxm_sca **sca);
/* Unlike pxm_sca_destroy(), which on such an engine releases the crowd. */
void pxmi_sca_free(pxm_sca *sca);
/* Folds everybody's state and lists into a hash. */
uint64_t pxmi_hash_members(const pxm_sca *sca, uint64_t all);

/* members.c */
pxm_status pxmi_reserve_members(pxm_sca *sca, uint32_t capacity);
/* Adds an agent at the end, with room reserved. */
void pxmi_enrol(pxm_sca *sca, pxm_id id, pxmi_kind kind);
/* To close ranks: afterwards lower `index_count`. */
void pxmi_swap_members(pxm_sca *sca, uint32_t a, uint32_t b);
pxm_status pxmi_check_list(const pxm_sca *sca, int32_t field, uint32_t listening,
                           const pxm_id *sources, size_t lists, size_t each);
/* Gives checked lists to agents. The list of each starts `stride` ids after that of the last. */
pxm_status pxmi_hand_out_lists(pxm_sca *sca, int32_t field, uint32_t listening, const pxm_id *ids,
                               size_t count, const pxm_id *sources, size_t each, size_t stride);

/* decide.c. These change nothing, so without callbacks they may run in parallel. */
bool pxmi_perceives(pxm_sca *sca, int32_t field, int32_t payload, uint32_t index,
                    pxm_field_value *value);
bool pxmi_finds_trigger(pxm_sca *sca, uint32_t index, pxmi_decision *decision);
/* How much better `there` is for a transport than `here`; minus infinity if it is ruled out. */
double pxmi_gain_of(const pxm_transport *rule, double here, double there);

/* step.c */
/* Takes the memory for a step, and draws its keys. */
pxm_status pxmi_prepare_rules(pxm_sca *sca);
/* Given the triggers in `decisions`, fills `conversions`. Returns the number of reactions. */
uint64_t pxmi_agree_on_reactions(pxm_sca *sca);
/* The part of a trigger that is the engine's own: the agent's state and list. */
void pxmi_fire(pxm_sca *sca, const pxmi_decision *decision);

/* checkpoint.c: types, fields, rules, and what each agent has of them. */
void pxmi_write_rules(pxmi_buffer *out, const pxm_sca *sca);
pxm_status pxmi_read_rules(pxmi_input *in, pxm_sca *sca);

#endif
