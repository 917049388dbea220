/* Lattices whose sites form any undirected graph. */
#include "lattice/internal.h"

pxm_status pxmi_check_edge(const pxm_lattice *lattice, pxm_edge edge)
{
    PXMI_TRY(pxmi_check_site(lattice, "from", edge.from));
    PXMI_TRY(pxmi_check_site(lattice, "to", edge.to));
    PXMI_REQUIRE(edge.from != edge.to, "it joins site %d to itself", edge.from);
    PXMI_RANGE("length", edge.length, 1e-6, PXMI_MAX_COORDINATE);
    return PXM_OK;
}

pxm_status pxmi_refuse_repeated_links(const pxm_lattice *lattice, pxmi_heap *scratch)
{
    int32_t *linked_from;
    PXMI_NEW(scratch, linked_from, (size_t)lattice->site_count);
    for (int32_t site = 0; site < lattice->site_count; site++)
        for (uint32_t l = lattice->first_link[site]; l < lattice->first_link[site + 1]; l++) {
            const int32_t to = lattice->links[l].to;
            PXMI_REQUIRE(linked_from[to] != site + 1, "sites %d and %d are joined twice", site, to);
            linked_from[to] = site + 1;
        }
    return PXM_OK;
}

static pxm_status build(pxm_lattice *lattice, const pxm_point *positions, const pxm_edge *edges,
                        size_t edge_count)
{
    pxmi_heap *heap = &lattice->handle.heap;
    const size_t sites = (size_t)lattice->site_count;
    PXMI_NEW(heap, lattice->positions, sites);
    PXMI_NEW(heap, lattice->first_link, sites + 2);
    PXMI_NEW(heap, lattice->links, 2 * edge_count);
    for (size_t site = 0; positions && site < sites; site++) {
        PXMI_TRY_AT(pxmi_check_point("its position", positions[site]), "site %zu", site);
        lattice->positions[site] = positions[site];
    }
    uint32_t *first = lattice->first_link;
    for (size_t e = 0; e < edge_count; e++) {
        PXMI_TRY_AT(pxmi_check_edge(lattice, edges[e]), "edge %zu", e);
        first[edges[e].from + 2]++;
        first[edges[e].to + 2]++;
    }
    for (size_t site = 0; site < sites; site++)
        first[site + 2] += first[site + 1];
    for (size_t e = 0; e < edge_count; e++) {
        lattice->links[first[edges[e].from + 1]++] = (pxmi_link){edges[e].to, edges[e].length};
        lattice->links[first[edges[e].to + 1]++] = (pxmi_link){edges[e].from, edges[e].length};
    }
    pxmi_heap scratch = pxmi_heap_like(heap);
    PXMI_FINISH(&scratch, pxmi_refuse_repeated_links(lattice, &scratch));
}

pxm_status pxm_lattice_from_graph(const pxm_host *host, const pxm_point *positions,
                                  size_t site_count, const pxm_edge *edges, size_t edge_count,
                                  pxm_lattice **lattice)
{
    PXMI_NOT_NULL(lattice);
    PXMI_ARRAY(edges, edge_count);
    PXMI_REQUIRE(site_count > 0, "site_count is 0; it must be at least 1");
    PXMI_LIMIT("site_count", site_count, PXM_MAX_SITES);
    PXMI_LIMIT("edge_count", edge_count, PXM_MAX_SITES);
    pxm_lattice *made;
    PXMI_TRY(pxmi_lattice_allocate(host, (int32_t)site_count, 1, &made));
    PXMI_DELIVER(build(made, positions, edges, edge_count), made, pxm_lattice_destroy, lattice);
}
