/* Equation 4 of Cepolina et al.: between an image and level ground. */
#include "tracks/internal.h"

#include <gsl/gsl_linalg.h>

static const char COLLINEAR[] =
    "the control points are collinear: four of them, with no three on one line, are needed";

static void multiply(const double a[9], const double b[9], double product[9])
{
    for (int i = 0; i < 9; i++)
        product[i] = a[i / 3 * 3] * b[i % 3] + a[i / 3 * 3 + 1] * b[3 + i % 3] +
                     a[i / 3 * 3 + 2] * b[6 + i % 3];
}

/* Writes the inverse times the determinant, and returns the determinant. That serves as the
 * inverse, since a homography's scale does not matter. */
static double adjugate(const double m[9], double out[9])
{
    for (int i = 0; i < 9; i++) {
        const int r1 = (i % 3 + 1) % 3 * 3, r2 = (i % 3 + 2) % 3 * 3, c1 = (i / 3 + 1) % 3,
                  c2 = (i / 3 + 2) % 3;
        out[i] = m[r1 + c1] * m[r2 + c2] - m[r1 + c2] * m[r2 + c1];
    }
    return m[0] * out[0] + m[1] * out[3] + m[2] * out[6];
}

pxm_status pxmi_check_homography(const double homography[9])
{
    PXMI_NOT_NULL(homography);
    const double *m = homography;
    for (int i = 0; i < 9; i++)
        PXMI_RANGE("an entry of the homography", m[i], -1e50, 1e50);
    double inverse[9];
    const double determinant = adjugate(m, inverse);
    PXMI_REQUIRE(fabs(determinant) > 1e-14 * (fabs(m[0] * inverse[0]) + fabs(m[1] * inverse[3]) +
                                              fabs(m[2] * inverse[6])),
                 "the homography is singular");
    return PXM_OK;
}

bool pxmi_project(const double homography[9], pxm_point point, pxm_point *mapped)
{
    const double *m = homography, w = m[6] * point.x + m[7] * point.y + m[8];
    *mapped = (pxm_point){(m[0] * point.x + m[1] * point.y + m[2]) / w,
                          (m[3] * point.x + m[4] * point.y + m[5]) / w};
    return fabs(mapped->x) <= 1e12 && fabs(mapped->y) <= 1e12;
}

pxm_status pxm_homography_apply(const double homography[9], uint32_t inverse,
                                const pxm_point *points, size_t count, pxm_point *mapped)
{
    PXMI_TRY(pxmi_check_homography(homography));
    PXMI_FLAG("inverse", inverse);
    PXMI_ARRAY(points, count);
    PXMI_ARRAY(mapped, count);
    double inverted[9];
    adjugate(homography, inverted);
    const double *matrix = inverse ? inverted : homography;
    for (size_t i = 0; i < count; i++)
        PXMI_REQUIRE(pxmi_project(matrix, points[i], &(pxm_point){0}),
                     "point %zu, (%g, %g), is not finite or lies on the horizon", i, points[i].x,
                     points[i].y);
    for (size_t i = 0; i < count; i++)
        pxmi_project(matrix, points[i], &mapped[i]);
    return PXM_OK;
}

/* Moves points to their centre and scales them to a mean square distance of 2. */
typedef struct {
    pxm_point centre;
    double scale;
} normaliser;

static pxm_status normalise(const pxm_point *points, size_t count, normaliser *n)
{
    pxm_point sum = {0, 0};
    for (size_t i = 0; i < count; i++) {
        PXMI_TRY_AT(pxmi_check_point("it", points[i]), "control point %zu", i);
        sum = pxmi_plus(sum, pxmi_minus(points[i], points[0]));
    }
    n->centre = pxmi_plus(points[0], pxmi_scaled(sum, 1 / (double)count));
    double xx = 0, xy = 0, yy = 0;
    for (size_t i = 0; i < count; i++) {
        const pxm_point d = pxmi_minus(points[i], n->centre);
        xx += d.x * d.x;
        xy += d.x * d.y;
        yy += d.y * d.y;
    }
    /* Thinner than a thousandth of its length, the set is a line with rounding errors. */
    PXMI_REQUIRE(xx + yy > 1e-100 && xx * yy - xy * xy > 1e-6 * (xx + yy) * (xx + yy), "%s",
                 COLLINEAR);
    n->scale = sqrt(2 * (double)count / (xx + yy));
    return PXM_OK;
}

/* Adds one equation to the triangle of a QR factorisation, by Givens rotations. */
static void absorb(double triangle[9][9], double row[9])
{
    for (int i = 0; i < 9; i++) {
        const double length = hypot(triangle[i][i], row[i]);
        if (length == 0)
            continue;
        const double cosine = triangle[i][i] / length, sine = row[i] / length;
        for (int j = i; j < 9; j++) {
            const double upper = triangle[i][j];
            triangle[i][j] = cosine * upper + sine * row[j];
            row[j] = cosine * row[j] - sine * upper;
        }
    }
}

static pxm_status solve(double triangle[9][9], double h[9])
{
    double right[9][9], singular[9], work[9], ignored[9];
    /* Entries near underflow could stall the iteration, and GSL would then call its handler. */
    for (int i = 0; i < 81; i++)
        if (fabs(triangle[i / 9][i % 9]) < 1e-14)
            triangle[i / 9][i % 9] = 0;
    gsl_matrix_view a = gsl_matrix_view_array(&triangle[0][0], 9, 9),
                    v = gsl_matrix_view_array(&right[0][0], 9, 9);
    gsl_vector_view s = gsl_vector_view_array(singular, 9), w = gsl_vector_view_array(work, 9);
    gsl_linalg_SV_decomp(&a.matrix, &v.matrix, &s.vector, &w.vector);
    for (int i = 0; i < 9; i++)
        h[i] = right[i][8];
    PXMI_REQUIRE(singular[7] > 1e-4 * singular[0] && fabs(adjugate(h, ignored)) > 1e-6, "%s",
                 COLLINEAR);
    return PXM_OK;
}

pxm_status pxm_homography_fit(const pxm_point *image, const pxm_point *ground, size_t count,
                              double homography[9], double *residuals)
{
    PXMI_REQUIRE(count >= 4, "there are %zu control points; at least 4 are needed", count);
    PXMI_NOT_NULL(image);
    PXMI_NOT_NULL(ground);
    PXMI_NOT_NULL(homography);
    normaliser from, to;
    PXMI_TRY(normalise(image, count, &from));
    PXMI_TRY(normalise(ground, count, &to));
    double triangle[9][9] = {{0}}, h[9], half[9], whole[9];
    for (size_t i = 0; i < count; i++) {
        const pxm_point p = pxmi_scaled(pxmi_minus(image[i], from.centre), from.scale);
        const pxm_point q = pxmi_scaled(pxmi_minus(ground[i], to.centre), to.scale);
        absorb(triangle, (double[]){p.x, p.y, 1, 0, 0, 0, -q.x * p.x, -q.x * p.y, -q.x});
        absorb(triangle, (double[]){0, 0, 0, p.x, p.y, 1, -q.y * p.x, -q.y * p.y, -q.y});
    }
    PXMI_TRY(solve(triangle, h));
    /* A camera sees the ground on one side of its horizon. The middle of the points is at 0. */
    for (size_t i = 0; i < count; i++) {
        const pxm_point p = pxmi_scaled(pxmi_minus(image[i], from.centre), from.scale);
        PXMI_REQUIRE(
            (h[6] * p.x + h[7] * p.y + h[8]) * h[8] > 0,
            "the control points fold the view over, so two of them are swapped or one is mistyped");
    }
    const double s = from.scale, t = 1 / to.scale;
    multiply(h, (const double[]){s, 0, -s * from.centre.x, 0, s, -s * from.centre.y, 0, 0, 1},
             half);
    multiply((const double[]){t, 0, to.centre.x, 0, t, to.centre.y, 0, 0, 1}, half, whole);
    /* The paper's form ends in 1, unless the image's origin is on the horizon. */
    const double last = fabs(whole[8]) > 1e-9 ? whole[8] : 1;
    for (int i = 0; i < 9; i++)
        homography[i] = whole[i] / last;
    for (size_t i = 0; residuals && i < count; i++) {
        pxm_point mapped;
        residuals[i] = pxmi_project(homography, image[i], &mapped)
                           ? pxmi_distance(mapped, ground[i])
                           : INFINITY;
    }
    return PXM_OK;
}

/* Reads rows of `*width` numbers: three for a matrix, four for control points. */
static pxm_status read_numbers(pxmi_buffer *text, double **numbers, size_t *rows, int *width)
{
    static const pxmi_column COLUMNS[4] = {{"pixel_x|image_x|px|u|xi|column|col", true},
                                           {"pixel_y|image_y|py|v|eta|row", true},
                                           {"x|ground_x|world_x|x_m|easting", true},
                                           {"y|ground_y|world_y|y_m|northing", true}};
    pxmi_table *table;
    int found[4];
    PXMI_NEW(text->heap, table, 1);
    PXMI_TRY(pxmi_table_open(table, text, COLUMNS, 4, 3, found));
    *width = table->has_header ? 4 : table->width;
    PXMI_ENSURE(*width <= 4, PXM_ERROR_FORMAT,
                "there are %d columns and no header; name pixel_x, pixel_y, x and y", *width);
    for (int c = 2; table->has_header && c < 4; c++) {
        pxmi_span unit;
        pxmi_title_name(table->titles[found[c]], &unit);
        PXMI_ENSURE(unit.length == 0 || pxmi_is_word(unit, "m"), PXM_ERROR_FORMAT,
                    "the ground is in '%.*s'; it must be in m", PXMI_SHOW(unit));
    }
    for (bool has_row;; ++*rows) {
        PXMI_TRY(pxmi_table_next(table, &has_row));
        if (!has_row)
            return PXM_OK;
        PXMI_RESERVE(text->heap, *numbers, 4 * (*rows + 1));
        for (int c = 0; c < *width; c++)
            PXMI_TRY(pxmi_table_number(table, table->has_header ? found[c] : c,
                                       &(*numbers)[*rows * (size_t)*width + (size_t)c]));
    }
}

static pxm_status parse(pxmi_buffer *text, double homography[9], double *residuals, size_t capacity,
                        size_t *count)
{
    double *numbers = NULL, *errors;
    size_t rows = 0;
    int width;
    PXMI_TRY(read_numbers(text, &numbers, &rows, &width));
    if (width == 3) {
        PXMI_ENSURE(rows == 3, PXM_ERROR_FORMAT,
                    "a matrix has 3 rows, not %zu; control points need 4 columns", rows);
        PXMI_TRY(pxmi_check_homography(numbers));
        memcpy(homography, numbers, 9 * sizeof *numbers);
        *count = 0;
        return PXM_OK;
    }
    pxm_point *points;
    PXMI_NEW(text->heap, points, 2 * rows);
    PXMI_NEW(text->heap, errors, rows);
    for (size_t i = 0; i < rows; i++) {
        points[i] = (pxm_point){numbers[4 * i], numbers[4 * i + 1]};
        points[rows + i] = (pxm_point){numbers[4 * i + 2], numbers[4 * i + 3]};
    }
    PXMI_TRY(pxm_homography_fit(points, points + rows, rows, homography, errors));
    for (size_t i = 0; i < rows && i < capacity; i++)
        residuals[i] = errors[i];
    *count = rows;
    return PXM_OK;
}

static pxm_status load(pxmi_heap *scratch, const char *path, double homography[9],
                       double *residuals, size_t capacity, size_t *count)
{
    pxmi_buffer text;
    PXMI_TRY(pxmi_read_text(scratch, path, &text));
    PXMI_TRY_AT(parse(&text, homography, residuals, capacity, count), "%s", path);
    return PXM_OK;
}

pxm_status pxm_homography_load(const pxm_host *host, const char *path, double homography[9],
                               double *residuals, size_t capacity, size_t *count)
{
    PXMI_NOT_NULL(homography);
    PXMI_ARRAY(residuals, capacity);
    PXMI_NOT_NULL(count);
    pxmi_heap scratch;
    PXMI_TRY(pxmi_heap_open(&scratch, host));
    PXMI_FINISH(&scratch, load(&scratch, path, homography, residuals, capacity, count));
}
