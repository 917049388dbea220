/* Weights from counts. A combination with few rows leans on the margins of the table: the totals by
 * each of the six keys (environment, gender, age group, mood and the two masks). The margins expect
 * a product of one factor for each key, found by iterative proportional fitting. */
#include "calibrate/internal.h"

enum {
    KEYS = 6,
    SWEEPS = 25
};

/* A prior, in rows, that a key has no effect. It keeps the factor at 1 for a value without rows. */
static const double MARGIN_PRIOR = 0.5;

static int key_of(int combination, int key)
{
    static const int SHIFTS[KEYS] = {0, 1, 2, 3, 5, 6};
    return combination >> SHIFTS[key] & (key == 3 ? 3 : 1);
}

static double total_of(const double values[4])
{
    return values[0] + values[1] + values[2] + values[3];
}

static void scale_row(double shares[4], const double factors[4])
{
    for (int space = 0; space < 4; space++)
        shares[space] *= factors[space];
    const double total = total_of(shares);
    for (int space = 0; space < 4; space++)
        shares[space] /= total;
}

/* Scales `expected` so that its totals by one key match those of `counts`. With `key` equal to KEYS
 * it matches the totals of the whole table, exactly and without the prior. */
static void meet_margin(double counts[][4], double expected[][4], int key, double factors[4][4])
{
    double seen[4][4] = {{0}}, foreseen[4][4] = {{0}}, change[4][4];
    for (int c = 0; c < PXMI_COMBINATIONS; c++)
        for (int space = 0, value = key < KEYS ? key_of(c, key) : 0; space < 4; space++) {
            seen[value][space] += counts[c][space];
            foreseen[value][space] += total_of(counts[c]) * expected[c][space];
        }
    const double prior = key < KEYS ? MARGIN_PRIOR : 0;
    for (int value = 0; value < 4; value++)
        for (int space = 0; space < 4; space++) {
            const double below = foreseen[value][space] + prior * factors[value][space];
            change[value][space] = below > 0 ? (seen[value][space] + prior) / below : 1;
            factors[value][space] *= change[value][space];
        }
    for (int c = 0; c < PXMI_COMBINATIONS; c++)
        scale_row(expected[c], change[key < KEYS ? key_of(c, key) : 0]);
}

void pxmi_fit_margins(double counts[PXMI_COMBINATIONS][4], double expected[PXMI_COMBINATIONS][4])
{
    double factors[KEYS + 1][4][4];
    for (int c = 0; c < PXMI_COMBINATIONS; c++)
        for (int space = 0; space < 4; space++) {
            expected[c][space] = 0.25;
            factors[c % (KEYS + 1)][c / (KEYS + 1) % 4][space] = 1;
        }
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int key = KEYS; key >= 0; key--)
            meet_margin(counts, expected, key, factors[key]);
}

void pxmi_shrink(double table[PXMI_COMBINATIONS][4], double shrinkage)
{
    double expected[PXMI_COMBINATIONS][4];
    pxmi_fit_margins(table, expected);
    for (int c = 0; c < PXMI_COMBINATIONS; c++) {
        const double rows = total_of(table[c]);
        for (int space = 0; space < 4; space++)
            table[c][space] =
                rows > 0 ? (table[c][space] + shrinkage * expected[c][space]) / (rows + shrinkage)
                         : expected[c][space];
    }
}
