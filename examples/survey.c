/* Draws a synthetic survey from the automaton's Hall table, and fits a table to it again.
 * With --csv it prints the survey instead, in the form that `proxemica calibrate` reads. */
#include "example.h"

enum {
    CONDITIONS = 8
};

static void draw_survey(pxm_survey_row *rows, size_t subjects, uint64_t seed)
{
    pxm_hall *hall;
    pxm_tuple *people = allocate(subjects, sizeof *people);
    DEFAULTS(pxm_mix, mix);
    mix.mood_from_levels = 1;
    check(pxm_hall_create(NULL, &hall));
    check(pxm_mix_draw(&mix, seed, subjects, people));
    for (size_t i = 0; i < CONDITIONS * subjects; i++) {
        pxm_survey_row *row = &rows[i];
        *row = (pxm_survey_row){.subject = 1 + i / CONDITIONS,
                                .tuple = people[i / CONDITIONS],
                                .environment = i >> 2 & 1,
                                .other_masked = i & 1};
        row->tuple.masked = i >> 1 & 1;
        check(pxm_hall_draw(hall, row->environment, &row->tuple, row->other_masked, seed, i,
                            &row->distance));
    }
    pxm_hall_destroy(hall);
    free(people);
}

static void print_survey(const pxm_survey_row *rows, size_t count)
{
    static const int YEARS[] = {21, 32, 52, 70};
    puts("subject,gender,age,IS,ES,FC,environment,own_mask,other_mask,distance");
    for (const pxm_survey_row *row = rows; row < rows + count; row++)
        printf("%d,%s,%d,%d,%d,%d,%s,%s,%s,%.2f\n", (int)row->subject,
               row->tuple.gender ? "F" : "M", YEARS[row->tuple.age_group],
               row->tuple.internal_sociality, row->tuple.external_sociality,
               row->tuple.fear_of_contagion, row->environment ? "indoor" : "outdoor",
               row->tuple.masked ? "on" : "off", row->other_masked ? "on" : "off", row->distance);
}

static void print_fit(const pxm_survey_row *rows, size_t count)
{
    pxm_calibration *calibration;
    check(pxm_calibration_create(NULL, rows, count, NULL, NULL, &calibration));
    puts("The synthetic subjects' mood is -0.22 IS - 0.44 ES + 0.87 FC.");
    for (uint32_t gender = 0; gender < 2; gender++) {
        DEFAULTS(pxm_mood_fit, fit);
        check(pxm_calibration_get_mood(calibration, gender, &fit));
        printf("%-6s %d subjects, p = %.3f: ", gender ? "women" : "men", (int)fit.subjects,
               fit.p_value);
        if (fit.has_fit)
            printf("%+.2f IS %+.2f ES %+.2f FC\n", fit.coefficients[0], fit.coefficients[1],
                   fit.coefficients[2]);
        else
            puts("no fit");
    }
    pxm_calibration_destroy(calibration);
}

int main(int argc, char **argv)
{
    uint64_t subjects = 400, seed = 0;
    bool csv = false;
    const flag flags[] = {{"--subjects", .whole = &subjects, .least = 1},
                          {"--seed", .whole = &seed},
                          {"--csv", .present = &csv}};
    read_flags(argc, argv, flags, COUNT(flags));
    pxm_survey_row *rows = allocate(CONDITIONS * subjects, sizeof *rows);
    draw_survey(rows, subjects, seed);
    (csv ? print_survey : print_fit)(rows, CONDITIONS * subjects);
    free(rows);
    return 0;
}
