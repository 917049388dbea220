/* The measure's handle and its spaces. */
#include "comfort/internal.h"

/* Strangers side by side start to lose space at 1 m, the usual stop distance; face to face at
 * 1.2 m. Companions are best abreast and 0.3 to 1.1 m away, which is how pairs walk. */
// clang-format off
static const pxm_point DEFAULT_POINTS[] = {
    {-0.25, -0.25}, {0.25, -0.25}, {0.25, 0.25}, {-0.25, 0.25},                            /* body */
    {0.25, -0.25}, {0.42, -0.42}, {0.6, -0.18}, {0.6, 0.18}, {0.42, 0.42}, {0.25, 0.25},   /* ahead */
    {0.25, 0.25}, {0.42, 0.42}, {0, 0.5}, {-0.32, 0.32}, {-0.25, 0.25},                    /* left */
    {0.25, -0.25}, {0.42, -0.42}, {0, -0.5}, {-0.32, -0.32}, {-0.25, -0.25},               /* right */
    {-0.25, 0.25}, {-0.32, 0.32}, {-0.45, 0}, {-0.32, -0.32}, {-0.25, -0.25},              /* behind */

    {-0.35, 0.3}, {0.35, 0.3}, {0.35, 1.1}, {-0.35, 1.1},          /* abreast */
    {-0.35, -0.3}, {0.35, -0.3}, {0.35, -1.1}, {-0.35, -1.1},
    {-0.6, 1.1}, {0.6, 1.1}, {0.6, 1.9}, {-0.6, 1.9},              /* one place farther */
    {-0.6, -1.1}, {0.6, -1.1}, {0.6, -1.9}, {-0.6, -1.9},
    {0.35, 0.3}, {1.1, 0.3}, {1.1, 1.1}, {0.35, 1.1},              /* ahead and aside */
    {0.35, -0.3}, {1.1, -0.3}, {1.1, -1.1}, {0.35, -1.1},
    {-0.35, 0.3}, {-1.1, 0.3}, {-1.1, 1.1}, {-0.35, 1.1},          /* behind and aside */
    {-0.35, -0.3}, {-1.1, -0.3}, {-1.1, -1.1}, {-0.35, -1.1},
    {0.35, -0.3}, {1.3, -0.3}, {1.3, 0.3}, {0.35, 0.3}};           /* straight ahead */
static const pxm_cell DEFAULT_CELLS[] = {
    {0, 4, 4}, {0, 6, 2}, {0, 5, 1}, {0, 5, 1}, {0, 5, 1},
    {1, 4, 3}, {1, 4, 3}, {1, 4, 2}, {1, 4, 2}, {1, 4, 2}, {1, 4, 2}, {1, 4, 1}, {1, 4, 1}, {1, 4, 1}};
// clang-format on

void pxm_comfort_options_init(pxm_comfort_options *options, size_t size)
{
    pxmi_struct_export(options, size, &(pxm_comfort_options){0}, sizeof *options);
}

static pxm_status furnish(pxm_comfort *comfort)
{
    PXMI_NEW(&comfort->handle.heap, comfort->screens, 0);
    if (comfort->plan)
        PXMI_TRY(pxmi_set_screen(comfort, NAN, comfort->plan));
    return pxm_comfort_set_spaces(comfort, 0, NULL, 0, NULL, 0);
}

pxm_status pxm_comfort_create(const pxm_host *host, pxm_plan *walls,
                              const pxm_comfort_options *options, pxm_comfort **comfort)
{
    PXMI_NOT_NULL(comfort);
    pxm_comfort_options ours;
    PXMI_TRY(PXMI_IMPORT(pxm_comfort_options, ours, options));
    PXMI_RANGE("sharing", ours.sharing, 0, PXM_SHARING_STRANGERS);
    pxm_comfort *made;
    PXMI_TRY(pxmi_handle_create(host, sizeof *made, &made));
    made->options = ours;
    made->plan = walls;
    if (walls)
        pxmi_handle_retain(&walls->handle);
    PXMI_DELIVER(furnish(made), made, pxm_comfort_destroy, comfort);
}

void pxm_comfort_destroy(pxm_comfort *comfort)
{
    if (!comfort || !pxmi_handle_release(&comfort->handle))
        return;
    pxm_plan_destroy(comfort->plan);
    for (uint32_t s = 0; s < comfort->screen_count; s++)
        pxm_plan_destroy(comfort->screens[s].plan);
    pxmi_handle_free(&comfort->handle);
}

static pxm_status add_cell(pxmi_spaces *spaces, const pxm_point *points, pxm_cell cell)
{
    PXMI_RANGE("weight", cell.weight, 0, 1e12);
    pxm_point *corners = spaces->corners + spaces->corner_count;
    const bool clockwise = pxmi_twice_area(points, cell.point_count) < 0;
    pxmi_shape shape = {.corners = corners, .weight = cell.weight, .box = PXMI_EMPTY_BOX};
    for (uint32_t i = 0; i < cell.point_count; i++) {
        const pxm_point corner = points[clockwise ? cell.point_count - 1 - i : i];
        PXMI_REQUIRE(pxmi_length(corner) <= 100, "a corner is (%g, %g); it must be within 100 m",
                     corner.x, corner.y);
        if (shape.count == 0 || (pxmi_distance(corner, corners[shape.count - 1]) > 0 &&
                                 pxmi_distance(corner, corners[0]) > 0))
            corners[shape.count++] = corner;
        shape.box = pxmi_box_with(shape.box, corner);
        if (cell.kind == PXM_CELL_PERSONAL) {
            spaces->radius = fmax(spaces->radius, pxmi_length(corner));
            spaces->box = pxmi_box_with(spaces->box, corner);
        }
    }
    shape.area = pxmi_twice_area(corners, shape.count) / 2;
    PXMI_REQUIRE(shape.area > 1e-12, "it has no area");
    for (uint32_t i = 0; i < shape.count; i++)
        for (uint32_t j = 0; j < shape.count; j++)
            PXMI_REQUIRE(pxmi_cross(pxmi_minus(corners[(i + 1) % shape.count], corners[i]),
                                    pxmi_minus(corners[j], corners[i])) >= -1e-12,
                         "it is not convex; split it into convex cells");
    spaces->corner_count += shape.count;
    spaces->cells[cell.kind][spaces->counts[cell.kind]++] = shape;
    if (cell.kind == PXM_CELL_PERSONAL)
        spaces->weighted_area += cell.weight * shape.area;
    else
        spaces->top_weight = fmax(spaces->top_weight, cell.weight);
    return PXM_OK;
}

static pxm_status add_cells(pxmi_spaces *spaces, uint32_t kind, const pxm_point *points,
                            const pxm_cell *cells, size_t count)
{
    for (size_t c = 0; c < count; points += cells[c++].point_count)
        if (cells[c].kind == kind)
            PXMI_TRY_AT(add_cell(spaces, points, cells[c]), "%s cell %u",
                        kind ? "communication" : "personal", spaces->counts[kind]);
    return PXM_OK;
}

static pxm_status replace_spaces(pxm_comfort *comfort, pxmi_heap *scratch, uint32_t number,
                                 const pxm_point *points, size_t point_count, const pxm_cell *cells,
                                 size_t cell_count)
{
    pxmi_heap *heap = &comfort->handle.heap;
    pxmi_spaces made = {0};
    PXMI_NEW(scratch, made.corners, point_count + PXMI_COUNT(DEFAULT_POINTS));
    for (uint32_t kind = 0; kind < 2; kind++) {
        PXMI_NEW(scratch, made.cells[kind], cell_count + PXMI_COUNT(DEFAULT_CELLS));
        PXMI_TRY(add_cells(&made, kind, points, cells, cell_count));
        if (made.counts[kind] == 0)
            PXMI_TRY(
                add_cells(&made, kind, DEFAULT_POINTS, DEFAULT_CELLS, PXMI_COUNT(DEFAULT_CELLS)));
    }
    PXMI_REQUIRE(made.weighted_area > 0 && made.top_weight > 0,
                 "the weights of a space are all zero");
    PXMI_RESERVE(heap, comfort->spaces, (size_t)number + 1);
    pxmi_spaces *slot = &comfort->spaces[number];
    pxmi_free(heap, slot->corners);
    pxmi_free(heap, slot->cells[0]);
    pxmi_free(heap, slot->cells[1]);
    pxmi_heap_adopt(heap, scratch);
    *slot = made;
    comfort->spaces_count += number == comfort->spaces_count;
    return PXM_OK;
}

pxm_status pxm_comfort_set_spaces(pxm_comfort *comfort, uint32_t spaces, const pxm_point *points,
                                  size_t point_count, const pxm_cell *cells, size_t cell_count)
{
    PXMI_TRY(pxmi_comfort_check_idle(comfort));
    PXMI_ARRAY(points, point_count);
    PXMI_ARRAY(cells, cell_count);
    PXMI_RANGE("the number of the spaces", spaces, 0, comfort->spaces_count);
    PXMI_LIMIT("point_count", point_count, PXM_MAX_SPACE_POINTS);
    PXMI_LIMIT("cell_count", cell_count, PXM_MAX_SPACE_POINTS);
    uint64_t listed = 0;
    for (size_t c = 0; c < cell_count; c++) {
        PXMI_RANGE("a cell's kind", cells[c].kind, PXM_CELL_PERSONAL, PXM_CELL_COMMUNICATION);
        PXMI_REQUIRE(cells[c].point_count >= 3, "cell %zu has %u corners; it needs at least 3", c,
                     cells[c].point_count);
        listed += cells[c].point_count;
    }
    PXMI_REQUIRE(listed == point_count, "point_count is %zu, but the cells have %.0f points",
                 point_count, (double)listed);
    pxmi_heap scratch = pxmi_heap_like(&comfort->handle.heap);
    PXMI_FINISH(&scratch,
                replace_spaces(comfort, &scratch, spaces, points, point_count, cells, cell_count));
}

pxm_status pxmi_comfort_check_idle(const pxm_comfort *comfort)
{
    PXMI_NOT_NULL(comfort);
    PXMI_ENSURE(!comfort->busy, PXM_ERROR_BUSY, "the measure is in the middle of an assessment");
    return PXM_OK;
}

pxm_status pxmi_check_polygon_outputs(const pxm_point *points, const size_t *point_count,
                                      const pxm_cell *cells, const size_t *cell_count)
{
    PXMI_NOT_NULL(point_count);
    PXMI_NOT_NULL(cell_count);
    PXMI_ARRAY(points, *point_count);
    PXMI_ARRAY(cells, *cell_count);
    return PXM_OK;
}

pxm_status pxm_comfort_get_spaces(const pxm_comfort *comfort, uint32_t spaces, pxm_point *points,
                                  size_t *point_count, pxm_cell *cells, size_t *cell_count)
{
    PXMI_NOT_NULL(comfort);
    PXMI_RANGE("the number of the spaces", spaces, 0, comfort->spaces_count - 1);
    PXMI_TRY(pxmi_check_polygon_outputs(points, point_count, cells, cell_count));
    const pxmi_spaces *ours = &comfort->spaces[spaces];
    const bool fit =
        *point_count >= ours->corner_count && *cell_count >= ours->counts[0] + ours->counts[1];
    *point_count = ours->corner_count;
    *cell_count = ours->counts[0] + ours->counts[1];
    if (!fit)
        return PXM_OK;
    memcpy(points, ours->corners, ours->corner_count * sizeof *points);
    for (uint32_t kind = 0; kind < 2; kind++)
        for (uint32_t c = 0; c < ours->counts[kind]; c++)
            *cells++ = (pxm_cell){kind, ours->cells[kind][c].count, ours->cells[kind][c].weight};
    return PXM_OK;
}

static pxm_status copy_spaces(pxm_comfort *copy, pxmi_heap *scratch, const pxm_comfort *original)
{
    pxm_point *points = NULL;
    pxm_cell *cells = NULL;
    for (uint32_t s = 0; s < original->spaces_count; s++) {
        size_t point_count = original->spaces[s].corner_count, cell_count = point_count;
        PXMI_RESERVE(scratch, points, point_count);
        PXMI_RESERVE(scratch, cells, cell_count);
        PXMI_TRY(pxm_comfort_get_spaces(original, s, points, &point_count, cells, &cell_count));
        PXMI_TRY(pxm_comfort_set_spaces(copy, s, points, point_count, cells, cell_count));
    }
    return PXM_OK;
}

pxm_status pxmi_comfort_copy(const pxm_host *host, const pxm_comfort *original, pxm_comfort **copy)
{
    if (!original)
        return pxm_comfort_create(host, NULL, NULL, copy);
    pxm_comfort *made;
    PXMI_TRY(pxm_comfort_create(host, original->plan, &original->options, &made));
    pxmi_heap scratch = pxmi_heap_like(&made->handle.heap);
    const pxm_status status = copy_spaces(made, &scratch, original);
    pxmi_heap_close(&scratch);
    PXMI_DELIVER(status, made, pxm_comfort_destroy, copy);
}

const pxmi_shape *pxmi_cell_holding(const pxmi_spaces *spaces, pxm_point point)
{
    /* An edge belongs to its cell, also after the rounding that turning a scene brings. */
    const double slack = 1e-9;
    const pxmi_shape *best = NULL, *cell = spaces->cells[PXM_CELL_COMMUNICATION];
    for (const pxmi_shape *end = cell + spaces->counts[PXM_CELL_COMMUNICATION]; cell < end;
         cell++) {
        bool inside = (!best || cell->weight > best->weight) &&
                      pxmi_boxes_meet(pxmi_box_grown(cell->box, slack), (pxmi_box){point, point});
        for (uint32_t i = 0, before = cell->count - 1; inside && i < cell->count; before = i++)
            inside = pxmi_cross(pxmi_minus(cell->corners[i], cell->corners[before]),
                                pxmi_minus(point, cell->corners[before])) >= -slack;
        best = inside ? cell : best;
    }
    return best;
}

pxmi_box pxmi_personal_reach(const pxmi_spaces *spaces)
{
    pxmi_box box = {{0, 0}, {0, 0}};
    for (uint32_t c = 0; c < spaces->counts[PXM_CELL_PERSONAL]; c++) {
        const pxmi_shape *cell = &spaces->cells[PXM_CELL_PERSONAL][c];
        if (cell->weight > 0)
            box = pxmi_box_with(pxmi_box_with(box, cell->box.low), cell->box.high);
    }
    return box;
}
