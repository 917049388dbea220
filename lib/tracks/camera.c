/* Equation 3 of Cepolina et al., with its misprint mended: rays from a camera of known orientation.
 */
#include "tracks/internal.h"

void pxm_camera_init(pxm_camera *camera, size_t size)
{
    const pxm_camera defaults = {.rotation = {1, 0, 0, 0, 1, 0, 0, 0, 1}, .focal_length = 1};
    pxmi_struct_export(camera, size, &defaults, sizeof defaults);
}

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static pxm_status import_camera(pxm_camera *ours, const pxm_camera *camera)
{
    PXMI_NOT_NULL(camera);
    PXMI_TRY(PXMI_IMPORT(pxm_camera, *ours, camera));
    PXMI_RESERVED(ours->reserved);
    PXMI_RANGE("focal_length", ours->focal_length, 1e-9, PXMI_MAX_COORDINATE);
    PXMI_TRY(pxmi_check_point("principal_point", ours->principal_point));
    for (size_t i = 0; i < 3; i++) {
        PXMI_RANGE("position", ours->position[i], -PXMI_MAX_COORDINATE, PXMI_MAX_COORDINATE);
        for (size_t j = 0; j < 3; j++)
            PXMI_REQUIRE(fabs(dot(ours->rotation + 3 * i, ours->rotation + 3 * j) - (i == j)) <
                             1e-3,
                         "rotation is not one: its rows must have length 1 and be at right angles");
    }
    return PXM_OK;
}

static pxm_status ray_through(const pxm_camera *camera, pxm_point pixel, double ray[3])
{
    PXMI_TRY(pxmi_check_point("it", pixel));
    const pxm_point centred = pxmi_minus(pixel, camera->principal_point);
    for (size_t i = 0; i < 3; i++)
        ray[i] = dot(camera->rotation + 3 * i,
                     (const double[]){centred.x, centred.y, -camera->focal_length});
    return PXM_OK;
}

static pxm_status meet_plane(const pxm_camera *camera, pxm_point pixel, double height,
                             pxm_point *ground)
{
    double ray[3];
    PXMI_TRY(ray_through(camera, pixel, ray));
    const double along = (height - camera->position[2]) / ray[2];
    PXMI_REQUIRE(along > 0 && isfinite(along), "its ray never reaches the height %g", height);
    *ground =
        (pxm_point){camera->position[0] + along * ray[0], camera->position[1] + along * ray[1]};
    return PXM_OK;
}

pxm_status pxm_camera_to_ground(const pxm_camera *camera, const pxm_point *pixels, size_t count,
                                double height, pxm_point *ground)
{
    pxm_camera ours;
    PXMI_TRY(import_camera(&ours, camera));
    PXMI_ARRAY(pixels, count);
    PXMI_ARRAY(ground, count);
    PXMI_FINITE("height", height);
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(meet_plane(&ours, pixels[i], height, &(pxm_point){0}), "pixel %zu", i);
    for (size_t i = 0; i < count; i++)
        meet_plane(&ours, pixels[i], height, &ground[i]);
    return PXM_OK;
}

static pxm_status meet_rays(const pxm_camera cameras[2], pxm_point first, pxm_point second,
                            double xyz[3], double *gap)
{
    double a[3], b[3], base[3], miss[3];
    PXMI_TRY(ray_through(&cameras[0], first, a));
    PXMI_TRY(ray_through(&cameras[1], second, b));
    for (int i = 0; i < 3; i++)
        base[i] = cameras[1].position[i] - cameras[0].position[i];
    const double aa = dot(a, a), ab = dot(a, b), bb = dot(b, b), spread = aa * bb - ab * ab;
    PXMI_REQUIRE(spread > 1e-14 * aa * bb, "its two rays are parallel");
    const double s = (dot(a, base) * bb - dot(b, base) * ab) / spread;
    const double t = (dot(a, base) * ab - dot(b, base) * aa) / spread;
    PXMI_REQUIRE(s > 0 && t > 0, "its two rays meet behind a camera");
    for (int i = 0; i < 3; i++) {
        miss[i] = base[i] + t * b[i] - s * a[i];
        xyz[i] = cameras[0].position[i] + s * a[i] + miss[i] / 2;
    }
    *gap = sqrt(dot(miss, miss));
    return PXM_OK;
}

pxm_status pxm_camera_triangulate(const pxm_camera *first, const pxm_point *first_pixels,
                                  const pxm_camera *second, const pxm_point *second_pixels,
                                  size_t count, double *xyz, double *gaps)
{
    pxm_camera cameras[2];
    PXMI_TRY(import_camera(&cameras[0], first));
    PXMI_TRY(import_camera(&cameras[1], second));
    PXMI_ARRAY(first_pixels, count);
    PXMI_ARRAY(second_pixels, count);
    PXMI_ARRAY(xyz, count);
    double unused[4];
    for (size_t i = 0; i < count; i++)
        PXMI_TRY_AT(meet_rays(cameras, first_pixels[i], second_pixels[i], unused, &unused[3]),
                    "point %zu", i);
    for (size_t i = 0; i < count; i++)
        meet_rays(cameras, first_pixels[i], second_pixels[i], xyz + 3 * i,
                  gaps ? &gaps[i] : unused);
    return PXM_OK;
}
