/* Fits the default Hall table, and the radius that the paper does not give, to the outdoor 5, 10
 * and 20% rows of Table 1, by least squares over a grid. */
#include "hall/internal.h"
#include "paper.h"

static double misfit(pxm_hall *hall, uint32_t radius, double median, double factor, uint64_t runs)
{
    static const int FITTED_ROWS[] = {1, 2, 4};
    pxmi_hall_log_normal(&hall->table, median, factor);
    double squares = 0;
    for (int i = 0; i < 3; i++) {
        const int row = FITTED_ROWS[i];
        const table_row ours = run_row(hall, radius, PXM_ENVIRONMENT_OUTDOOR, row, runs, 1000);
        squares += pow(ours.stuck_percent - PUBLISHED[0][row].stuck_percent, 2);
    }
    return sqrt(squares / 3);
}

int main(int argc, char **argv)
{
    uint64_t runs = 100;
    read_flags(argc, argv, &(flag){"--runs", .whole = &runs, .least = 1}, 1);
    static const uint32_t RADII[] = {5, 6, 7};
    pxm_hall *hall;
    check(pxm_hall_create(NULL, &hall));
    puts("radius_cells,other_mask_off,best_median_m,rms_points");
    for (size_t r = 0; r < COUNT(RADII); r++)
        for (int tenths = 12; tenths <= 20; tenths++) {
            const double factor = tenths / 10.0;
            double least = INFINITY, best_median = 0;
            for (int centimetres = 64; centimetres <= 98; centimetres++) {
                const double error = misfit(hall, RADII[r], centimetres / 100.0, factor, runs);
                if (error < least) {
                    least = error;
                    best_median = centimetres / 100.0;
                }
            }
            printf("%u,%.1f,%.2f,%.2f\n", RADII[r], factor, best_median, least);
        }
    pxm_hall_destroy(hall);
    return 0;
}
