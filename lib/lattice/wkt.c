/* Floor plans from well-known text. */
#include "lattice/internal.h"

enum {
    DEEPEST_NESTING = 16
};

typedef struct {
    pxmi_heap *heap;
    const char *start, *at;
    pxm_point *points;
    pxm_ring *rings;
    size_t point_count, ring_count;
    int dimensions; /* of the present geometry; 0 if its tag does not tell */
} parser;

static void skip_blanks(parser *p)
{
    p->at += strspn(p->at, " \t\n\"");
}

static pxm_status unexpected(const parser *p, const char *wanted)
{
    size_t line = 1, column = 1;
    for (const char *c = p->start; c < p->at; c++) {
        line += *c == '\n';
        column = *c == '\n' ? 1 : column + 1;
    }
    if (*p->at == '\0')
        return PXMI_FAIL(PXM_ERROR_FORMAT,
                         "line %zu, column %zu: the WKT ends where %s should come", line, column,
                         wanted);
    return PXMI_FAIL(PXM_ERROR_FORMAT, "line %zu, column %zu: expected %s, not '%.*s'", line,
                     column, wanted, (int)PXMI_MIN(strcspn(p->at, "\n"), 20), p->at);
}

static bool take(parser *p, char mark)
{
    skip_blanks(p);
    const bool there = *p->at == mark;
    p->at += there;
    return there;
}

static pxmi_span peek_token(parser *p)
{
    skip_blanks(p);
    return (pxmi_span){p->at, strcspn(p->at, " \t\n(),;=\"")};
}

static bool take_word(parser *p, const char *words)
{
    const pxmi_span token = peek_token(p);
    const bool there = pxmi_is_word(token, words);
    p->at += there ? token.length : 0;
    return there;
}

static bool take_number(parser *p, double *value)
{
    const pxmi_span token = peek_token(p);
    char mark;
    const bool there = pxmi_parse_number(token, value, &mark);
    p->at += there ? token.length : 0;
    return there;
}

static pxm_status read_ring(parser *p, bool is_hole)
{
    if (is_hole && take_word(p, "empty"))
        return PXM_OK;
    if (!take(p, '('))
        return unexpected(p, "'('");
    const size_t first = p->point_count;
    int numbers = 0;
    do {
        pxm_point point;
        double ignored;
        if (!take_number(p, &point.x) || !take_number(p, &point.y))
            return unexpected(p, "a number");
        int count = 2;
        while (count < (p->dimensions ? p->dimensions : 4) && take_number(p, &ignored))
            count++;
        if (numbers && count != numbers)
            return unexpected(
                p, "corners with equally many numbers (is a comma missing before here?)");
        numbers = count;
        PXMI_LIMIT("the number of corners", p->point_count + 1, PXM_MAX_PLAN_POINTS);
        PXMI_RESERVE(p->heap, p->points, p->point_count + 1);
        p->points[p->point_count++] = point;
    } while (take(p, ','));
    PXMI_RESERVE(p->heap, p->rings, p->ring_count + 1);
    p->rings[p->ring_count++] = (pxm_ring){(uint32_t)(p->point_count - first), is_hole};
    return take(p, ')') ? PXM_OK : unexpected(p, "',' or ')'");
}

typedef enum {
    POLYGON,
    MULTIPOLYGON,
    COLLECTION,
    UNNAMED
} shape;

/* Takes a name such as POLYGON, POLYGON Z or PolygonZM, and notes the dimensions that it states. */
static bool take_tag(parser *p, const char *name)
{
    static const char *const SUFFIXES[] = {"", "z", "m", "zm"};
    for (int i = 0; i < 4; i++) {
        char word[32];
        pxmi_format(word, sizeof word, "%s%s", name, SUFFIXES[i]);
        if (!take_word(p, word))
            continue;
        for (int apart = 1; i == 0 && apart < 4; apart++)
            i = take_word(p, SUFFIXES[apart]) ? apart : 0;
        p->dimensions = i == 0 ? 0 : i == 3 ? 4 : 3;
        return true;
    }
    return false;
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is bounded.
static pxm_status read_shape(parser *p, shape kind, int depth)
{
    PXMI_ENSURE(depth <= DEEPEST_NESTING, PXM_ERROR_FORMAT, "the WKT nests deeper than %d",
                DEEPEST_NESTING);
    if (kind == UNNAMED) {
        if (take_tag(p, "polygon"))
            kind = POLYGON;
        else if (take_tag(p, "multipolygon"))
            kind = MULTIPOLYGON;
        else if (take_tag(p, "geometrycollection"))
            kind = COLLECTION;
        else
            return unexpected(p, "POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION");
    }
    if (take_word(p, "empty"))
        return PXM_OK;
    if (!take(p, '('))
        return unexpected(p, "'('");
    bool is_hole = false;
    do {
        PXMI_TRY(kind == POLYGON
                     ? read_ring(p, is_hole)
                     : read_shape(p, kind == MULTIPOLYGON ? POLYGON : UNNAMED, depth + 1));
        is_hole = true;
    } while (take(p, ','));
    return take(p, ')') ? PXM_OK : unexpected(p, "',' or ')'");
}

/* EPSG numbers its systems in degrees from 4001 to 4999, but for some. Web Mercator's metres are
 * too long by a factor that grows with the latitude. */
static pxm_status check_metres(const parser *p, double system)
{
    pxmi_box box = PXMI_EMPTY_BOX;
    for (size_t i = 0; i < p->point_count; i++)
        box = pxmi_box_with(box, p->points[i]);
    const bool is_on_globe = fmax(fabs(box.low.x), fabs(box.high.x)) <= 180 &&
                             fmax(fabs(box.low.y), fabs(box.high.y)) <= 180;
    const double size = fmax(box.high.x - box.low.x, box.high.y - box.low.y);
    const bool is_speck = size > 0 && size < 0.02 && pxmi_length(box.low) > 1;
    PXMI_ENSURE(
        !(is_on_globe && (is_speck || (system > 4000 && system < 5000))), PXM_ERROR_FORMAT,
        "the plan is in degrees, and must be in metres; project it, or import it as GeoJSON");
    PXMI_ENSURE(system != 3857 && system != 900913, PXM_ERROR_FORMAT,
                "the plan is in Web Mercator, which stretches lengths; project it to UTM, or "
                "import it as GeoJSON");
    return PXM_OK;
}

static pxm_status parse(pxmi_buffer *text, pxm_plan **plan)
{
    parser p = {.heap = text->heap, .start = text->data, .at = text->data};
    double reference_system = 0;
    if (take_word(&p, "srid") &&
        !(take(&p, '=') && take_number(&p, &reference_system) && take(&p, ';')))
        return unexpected(&p, "SRID=number;");
    /* Exports from a GIS often hold one geometry a line. */
    do {
        PXMI_TRY(read_shape(&p, UNNAMED, 0));
        skip_blanks(&p);
    } while (*p.at);
    PXMI_TRY(check_metres(&p, reference_system));
    return pxm_plan_create(&text->heap->host, p.points, p.point_count, p.rings, p.ring_count, plan);
}

static pxm_status from_text(pxmi_heap *scratch, const char *wkt, pxm_plan **plan)
{
    pxmi_buffer text;
    PXMI_TRY(pxmi_copy_text(scratch, wkt, strlen(wkt), &text));
    return parse(&text, plan);
}

static pxm_status from_file(pxmi_heap *scratch, const char *path, pxm_plan **plan)
{
    pxmi_buffer text;
    PXMI_TRY(pxmi_read_text(scratch, path, &text));
    PXMI_TRY_AT(parse(&text, plan), "%s", path);
    return PXM_OK;
}

pxm_status pxm_plan_from_wkt(const pxm_host *host, const char *wkt, pxm_plan **plan)
{
    PXMI_NOT_NULL(wkt);
    pxmi_heap scratch;
    PXMI_TRY(pxmi_heap_open(&scratch, host));
    PXMI_FINISH(&scratch, from_text(&scratch, wkt, plan));
}

pxm_status pxm_plan_load(const pxm_host *host, const char *path, pxm_plan **plan)
{
    pxmi_heap scratch;
    PXMI_TRY(pxmi_heap_open(&scratch, host));
    PXMI_FINISH(&scratch, from_file(&scratch, path, plan));
}
