/* Tables of trajectories, groups, control points and surveys. The first byte says which. */
#include "fuzz.h"

static void use_tracks(const pxm_tracks *tracks)
{
    static double values[2][4096];
    pxm_comfort *comfort = NULL;
    DEFAULTS(pxm_gauge, gauge);
    DEFAULTS(pxm_reading, reading);
    gauge.line_to = (pxm_point){3, 4};
    works(pxm_tracks_measure(tracks, &gauge, NULL, &reading));
    works(pxm_tracks_time_pairs(tracks, (double[]){0, 2}, 2, NULL, NULL, 0, &(size_t){0},
                                &IMPATIENT));
    works(pxm_tracks_save(tracks, "/dev/null", PXM_FORMAT_CSV));
    if (works(pxm_comfort_create(&HOST, NULL, NULL, &comfort)))
        works(pxm_comfort_assess(comfort, tracks, NULL, NULL, values[0], values[1],
                                 COUNT(values[0]), &IMPATIENT));
    pxm_comfort_destroy(comfort);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const char *path = as_file(data + 1, size - 1);
    pxm_tracks *tracks = NULL;
    pxm_calibration *calibration = NULL;
    double homography[9], residuals[4];
    DEFAULTS(pxm_tracks_options, options);
    options.unit = data[0] == 'T' ? PXM_UNIT_M : PXM_UNIT_FROM_FILE;
    options.fps = data[0] == 'T' ? 10 : 0;
    static const double AS_IT_IS[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    const bool is_named = data[0] >= '0' && data[0] <= '0' + PXM_LAYOUT_SDD;
    char columns[32] = "";
    if (data[0] == 'c')
        memcpy(columns, data + 1, size > sizeof columns ? sizeof columns - 1 : size - 1);
    columns[strcspn(columns, "\n")] = '\0';
    options.columns = columns;
    options.layout = is_named ? (uint32_t)(data[0] - '0') : 0;
    options.fps = is_named || data[0] == 'c' ? 10 : options.fps;
    if (data[0] == 's')
        works(pxm_calibration_load(&HOST, path, NULL, &IMPATIENT, &calibration));
    else if (data[0] == 'p')
        works(pxm_homography_load(&HOST, path, homography, residuals, COUNT(residuals),
                                  &(size_t){0}));
    else if (data[0] == 'g' && works(pxm_tracks_from_text(
                                   &HOST, "id,time,x/m,y/m\n1,0,0,0\n1,1,1,0\n2,0,1,1\nb,0,2,2",
                                   NULL, NULL, &tracks)))
        works(pxm_tracks_load_groups(tracks, path));
    else
        works(pxm_tracks_load(&HOST, path, &options, is_named || data[0] == 'c' ? AS_IT_IS : NULL,
                              &tracks));
    if (tracks)
        use_tracks(tracks);
    pxm_tracks_destroy(tracks);
    pxm_calibration_destroy(calibration);
    MUST(bytes_held == 0);
    return 0;
}
