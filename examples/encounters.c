/* The two scenarios of Cepolina et al., with synthetic positions: a stranger meets a group of
 * three, and a group of two. --svg FILE draws the personal space that each keeps and loses. */
#include "example.h"

#define WEST 3.141592653589793

static const pxm_subject MEETS_THREE[] = {{{0.3, 0.95}, 0, 1, 0, 0},
                                          {{1, 0.45}, WEST, 1, 1, 0},
                                          {{1.15, -0.25}, WEST, 1, 1, 0},
                                          {{0.7, -0.95}, WEST, 1, 1, 0}};
static const pxm_subject MEETS_TWO[] = {
    {{0.3, 0.75}, 0, 1, 0, 0}, {{0.95, 0.2}, WEST, 1, 1, 0}, {{1, -0.5}, WEST, 1, 1, 0}};

static void draw_space(FILE *svg, pxm_comfort *comfort, const pxm_subject *subjects, size_t count,
                       size_t who, const char *colour)
{
    pxm_point points[256];
    pxm_cell cells[64];
    size_t point_count = COUNT(points), cell_count = COUNT(cells);
    check(pxm_comfort_outline(comfort, subjects, count, who, points, &point_count, cells,
                              &cell_count));
    for (size_t c = 0, at = 0; c < cell_count; c++) {
        fprintf(svg, "<polygon fill='%s' opacity='%.2f' points='", colour,
                0.25 + 0.12 * cells[c].weight);
        for (uint32_t i = 0; i < cells[c].point_count; i++, at++)
            fprintf(svg, "%.3f,%.3f ", points[at].x, -points[at].y);
        fputs("'/>\n", svg);
    }
}

static void show(FILE *svg, pxm_comfort *comfort, const pxm_subject *subjects, size_t count,
                 double left)
{
    double personal[4], communication[4];
    check(pxm_comfort_measure(comfort, subjects, count, personal, communication));
    printf("A stranger meets %zu\n  stranger  personal %.3f\n", count - 1, personal[0]);
    for (size_t i = 1; i < count; i++)
        printf("  member %zu  personal %.3f, communication %.3f\n", i, personal[i],
               communication[i]);
    if (!svg)
        return;
    fprintf(svg, "<g transform='translate(%g 0)'>\n", left);
    /* First draw each whole space in grey, by measuring the subject alone. What the subject keeps
     * is drawn on top, so the grey that still shows is what was lost. */
    for (size_t i = 0; i < count; i++)
        draw_space(svg, comfort, &subjects[i], 1, 0, "#bbb");
    for (size_t i = 0; i < count; i++)
        draw_space(svg, comfort, subjects, count, i, i ? "#0072B2" : "#E69F00");
    for (size_t i = 0; i < count; i++)
        fprintf(svg, "<text transform='translate(%.2f %.2f) scale(0.01)' y='5'>%.2f</text>\n",
                subjects[i].position.x, -subjects[i].position.y, personal[i]);
    fputs("</g>\n", svg);
}

int main(int argc, char **argv)
{
    const char *path = NULL;
    read_flags(argc, argv, &(flag){"--svg", .text = &path}, 1);
    FILE *svg = path ? fopen(path, "w") : NULL;
    if (path && !svg) {
        perror(path);
        return 1;
    }
    if (svg)
        fputs("<svg xmlns='http://www.w3.org/2000/svg' viewBox='-0.5 -1.7 5.2 3.4' width='572' "
              "height='374' "
              "font-family='sans-serif' font-size='14' text-anchor='middle' "
              "style='background:white'>\n"
              "<path d='M1.9 1.4h1' stroke='black' stroke-width='0.015'/>"
              "<text transform='translate(2.4 1.6) scale(0.01)'>1 m</text>\n",
              svg);
    pxm_comfort *comfort;
    check(pxm_comfort_create(NULL, NULL, NULL, &comfort));
    show(svg, comfort, MEETS_THREE, COUNT(MEETS_THREE), 0);
    show(svg, comfort, MEETS_TWO, COUNT(MEETS_TWO), 2.8);
    pxm_comfort_destroy(comfort);
    return svg && (fputs("</svg>\n", svg) < 0) + fclose(svg) != 0;
}
