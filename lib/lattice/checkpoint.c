/* Lattices and plans in checkpoints. */
#include "lattice/internal.h"

void pxmi_write_plan(pxmi_buffer *out, const pxm_plan *plan)
{
    PXMI_PUT_LIST(out, plan->points, plan->point_count, "2d");
    PXMI_PUT_LIST(out, plan->rings, plan->ring_count, "2u");
}

pxm_status pxmi_read_plan(pxmi_input *in, pxm_plan **plan)
{
    pxm_point *points = NULL;
    pxm_ring *rings = NULL;
    size_t point_count, ring_count;
    PXMI_GET_LIST(in, in->scratch, points, point_count, "2d");
    PXMI_GET_LIST(in, in->scratch, rings, ring_count, "2u");
    return pxmi_make_plan(&in->scratch->host, points, point_count, rings, ring_count, true, plan);
}

void pxmi_write_lattice(pxmi_buffer *out, const void *handle)
{
    const pxm_lattice *lattice = handle;
    const size_t sites = (size_t)lattice->site_count;
    const int32_t shape[] = {lattice->columns, lattice->rows, lattice->wrap_x, lattice->wrap_y,
                             pxmi_is_graph(lattice)};
    PXMI_PUT(out, shape, 5, "1u");
    PXMI_PUT(out, &lattice->cell_size, 1, "1d");
    PXMI_PUT(out, &lattice->origin, 1, "2d");
    pxmi_put_count(out, (sites + 7) / 8);
    for (size_t first = 0; first < sites; first += 8) {
        uint8_t bits = 0;
        for (size_t bit = 0; bit < 8 && first + bit < sites; bit++)
            bits |= (uint8_t)(lattice->walls[first + bit] << bit);
        pxmi_append(out, &bits, 1);
    }
    if (!pxmi_is_graph(lattice))
        return;
    PXMI_PUT_LIST(out, lattice->positions, sites, "2d");
    PXMI_PUT_LIST(out, lattice->first_link, sites + 1, "1u");
    pxmi_put_count(out, lattice->first_link[sites]);
    for (uint32_t l = 0; l < lattice->first_link[sites]; l++) {
        PXMI_PUT(out, &lattice->links[l].to, 1, "1u");
        PXMI_PUT(out, &lattice->links[l].length, 1, "1d");
    }
}

/* The links are stored as they lie, since their order breaks ties. */
static pxm_status read_graph(pxmi_input *in, pxm_lattice *lattice)
{
    pxmi_heap *heap = &lattice->handle.heap;
    const size_t sites = (size_t)lattice->site_count;
    size_t positions, firsts, links;
    PXMI_GET_LIST(in, heap, lattice->positions, positions, "2d");
    PXMI_GET_LIST(in, heap, lattice->first_link, firsts, "1u");
    PXMI_TRY(pxmi_get_count(in, "1u 1d", &links));
    const uint32_t *first = lattice->first_link;
    PXMI_SOUND(positions == sites && firsts == sites + 1 && first[0] == 0 && first[sites] == links);
    PXMI_NEW(heap, lattice->links, links);
    for (int32_t site = 0; site < lattice->site_count; site++) {
        PXMI_TRY(pxmi_check_point("a site's position", lattice->positions[site]));
        PXMI_SOUND(first[site] <= first[site + 1] && first[site + 1] <= links);
        for (pxmi_link *link = lattice->links + first[site];
             link < lattice->links + first[site + 1]; link++) {
            PXMI_GET(in, &link->to, 1, "1u");
            PXMI_GET(in, &link->length, 1, "1d");
            PXMI_TRY(pxmi_check_edge(lattice, (pxm_edge){site, link->to, link->length}));
        }
    }
    return pxmi_refuse_repeated_links(lattice, in->scratch);
}

pxm_status pxmi_read_lattice(pxmi_input *in, pxm_lattice **made)
{
    int32_t shape[5] = {0};
    pxm_lattice_options options;
    pxm_lattice_options_init(&options, sizeof options);
    uint8_t *bits = NULL;
    size_t bytes;
    PXMI_GET(in, shape, 5, "1u");
    PXMI_GET(in, &options.cell_size, 1, "1d");
    PXMI_GET(in, &options.origin, 1, "2d");
    PXMI_GET_LIST(in, in->scratch, bits, bytes, "1b");
    const int32_t columns = shape[0], rows = shape[1], is_graph = shape[4];
    PXMI_SOUND(columns > 0 && rows > 0 && ((uint64_t)columns * (uint64_t)rows + 7) / 8 == bytes);
    options.wrap_x = (uint32_t)shape[2];
    options.wrap_y = (uint32_t)shape[3];
    PXMI_SOUND(!is_graph || (rows == 1 && columns <= PXM_MAX_SITES));
    PXMI_TRY(is_graph ? pxmi_lattice_allocate(&in->scratch->host, columns, 1, made)
                      : pxm_lattice_create(&in->scratch->host, columns, rows, &options, made));
    pxm_lattice *lattice = *made;
    for (int32_t site = 0; site < lattice->site_count; site++)
        lattice->wall_count += lattice->walls[site] = bits[site / 8] >> site % 8 & 1;
    return is_graph ? read_graph(in, lattice) : PXM_OK;
}

static pxm_status read_alone(pxmi_input *in, void *parent, void **made)
{
    (void)parent;
    pxm_lattice *lattice = NULL;
    const pxm_status status = pxmi_read_lattice(in, &lattice);
    *made = lattice;
    return status;
}

static void destroy(void *lattice)
{
    pxm_lattice_destroy(lattice);
}

static const pxmi_archiver ARCHIVER = {PXMI_HOLDS_LATTICE, 1, pxmi_write_lattice, read_alone,
                                       destroy};

pxm_status pxm_lattice_to_bytes(const pxm_lattice *lattice, void *bytes, size_t capacity,
                                size_t *length)
{
    PXMI_NOT_NULL(lattice);
    return pxmi_archive_to_bytes(&ARCHIVER, lattice, bytes, capacity, length);
}

pxm_status pxm_lattice_from_bytes(const pxm_host *host, const void *bytes, size_t length,
                                  pxm_lattice **lattice)
{
    return pxmi_archive_from_bytes(&ARCHIVER, host, bytes, length, NULL, (void *)lattice);
}
