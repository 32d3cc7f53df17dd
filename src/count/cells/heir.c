#include "count/cells/heir.h"

#include "count/cells/carry.h"
#include "formula/support/gates.h"

enum { FEW_JOINED = 12, FEW_CONSTRAINTS = 1000 };

static const rc_frame *frame_of(rc_heir candidate) {
    return &candidate.layer->frames.items[candidate.ancestors - 1];
}

static uint64_t size_of(rc_heir candidate) {
    return rc_ranges_count(&frame_of(candidate)->ids) + frame_of(candidate)->assumptions.size;
}

static size_t list_heirs(const rc_survey *survey, const rc_layers *layers, rc_heir *heirs) {
    size_t count = 0;
    for (size_t i = 0; i < layers->size; i++) {
        rc_layer *layer = layers->items[i];
        bool projected = true;
        for (size_t j = 0; j < layer->is_hashed.size; j++)
            projected = projected && !(layer->is_hashed.items[j] & ~rc_bitset_word(&survey->projected, j));
        heirs[count] = (rc_heir){
            layer, projected ? rc_layer_ancestors(layer, survey->query->formula, &survey->assumptions) : 0};
        count += heirs[count].ancestors > 0;
    }
    return count;
}

/* Best is one that lacks no variable, then the nearest formula, then the fewest hashed variables. */
static rc_heir choose_heir(rc_survey *survey, const rc_layers *layers) {
    rc_heir heirs[RC_MOST_LAYERS];
    size_t count = list_heirs(survey, layers, heirs);
    if (count == 0)
        return (rc_heir){NULL, 0};
    rc_heir nearest = heirs[0];
    for (size_t i = 1; i < count; i++)
        if (size_of(heirs[i]) > size_of(nearest))
            nearest = heirs[i];
    rc_survey_difference(survey, frame_of(nearest));
    rc_heir best = {NULL, 0};
    for (size_t i = 0; i < count; i++)
        if (rc_survey_missing(survey, frame_of(heirs[i])) == 0 &&
            (!best.layer || size_of(heirs[i]) > size_of(best) ||
             (size_of(heirs[i]) == size_of(best) && heirs[i].layer->hashed.size < best.layer->hashed.size)))
            best = heirs[i];
    return best.layer ? best : nearest;
}

/* A copy of the heir that hashes the missing variables too. The heir stays as it is, for a `pop`. */
static rc_heir widen(rc_survey *survey, rc_heir narrow) {
    const rc_layer *old = narrow.layer;
    size_t joined = old->joined + survey->missing.size;
    rc_append(survey->pool, survey->missing, old->hashed.items, old->hashed.size);
    if (old->counted)
        rc_survey_add_few_free(survey, &old->is_hashed, &survey->missing);
    rc_layer *layer = rc_layer_new(survey->pool, survey->numbering, &survey->missing, old->dnf);
    layer->joined = joined;
    layer->counted = old->counted;
    if (old->guess != RC_NO_LEVEL)
        layer->guess = old->guess + (uint32_t)(layer->hashed.size - old->hashed.size);
    for (size_t i = 0; i < narrow.ancestors; i++)
        rc_layer_append(layer, &old->frames.items[i]);
    for (size_t i = 0; i < old->rounds.size; i++)
        rc_round_adopt(rc_layer_add_round(layer, old->rounds.items[i]->rows.seed), old->rounds.items[i],
                       &layer->hashed);
    return (rc_heir){layer, narrow.ancestors};
}

/* Lets the heir cover the projection, unless too much is new. */
static rc_heir inherit(rc_survey *survey, rc_heir candidate, rc_meter *meter) {
    const rc_frame *frame = frame_of(candidate);
    uint64_t known = rc_ranges_count(&candidate.layer->frames.items[0].ids);
    if (rc_ranges_count(rc_formula_constraints(survey->query->formula)) > 2 * known + FEW_CONSTRAINTS)
        return (rc_heir){NULL, 0};
    rc_assign(survey->pool, survey->determined, frame->determined.items, frame->determined.size);
    if (rc_survey_missing(survey, frame) == 0)
        return candidate;
    rc_numbering_sort(survey->numbering, &survey->missing);
    rc_support_by_gates(survey->pool, &survey->added.clauses, rc_numbering_size(survey->numbering),
                        &survey->missing, &survey->determined, meter);
    if (survey->missing.size == 0)
        return candidate;
    if (candidate.layer->joined + survey->missing.size > FEW_JOINED + candidate.layer->hashed.size / 4)
        return (rc_heir){NULL, 0};
    return widen(survey, candidate);
}

rc_heir rc_heir_find(rc_survey *survey, const rc_layers *layers, rc_meter *meter) {
    rc_heir chosen = choose_heir(survey, layers);
    return chosen.layer ? inherit(survey, chosen, meter) : chosen;
}
