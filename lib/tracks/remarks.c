/* The frame rate and the unit, as the comments of a file state them. */
#include "tracks/reader.h"

static bool next_word(pxmi_span *rest, pxmi_span *word)
{
    static const char BREAKS[] = " \t#*:=;\"()[]";
    do {
        if (rest->length == 0)
            return false;
        *word = (pxmi_span){rest->at, 0};
        while (word->length < rest->length && !strchr(BREAKS, rest->at[word->length]))
            word->length++;
        const size_t used = PXMI_MIN(word->length + 1, rest->length);
        *rest = (pxmi_span){rest->at + used, rest->length - used};
        while (word->length > 0 && strchr(",.", word->at[word->length - 1]))
            word->length--;
    } while (word->length == 0);
    return true;
}

static bool mentions(pxmi_span line, const char *words)
{
    for (pxmi_span word; next_word(&line, &word);)
        if (pxmi_is_word(word, words))
            return true;
    return false;
}

/* "height in cm" says nothing of x and y. */
static bool speaks_of_positions(pxmi_span line)
{
    return mentions(line, "x|x,y|x,y,z|xy|coordinate|coordinates|position|positions") ||
           !mentions(line, "z|height|heights|width|size|radius|speed|velocity|diameter|error");
}

/* Looks for "framerate: 25", "25 fps", "unit: cm" and "in metres". A rate that is called the frame
 * rate wins over a bare number of fps, which may be the camera's, and one that starts its line over
 * any other. */
void pxmi_read_remarks(pxmi_span text, double *fps, uint32_t *unit)
{
    double named = 0, bare = 0;
    for (pxmi_span line; pxmi_next_line(&text, &line);) {
        pxmi_span rest = line, word, before = {"", 0}, earlier = before;
        for (; next_word(&rest, &word); earlier = before, before = word) {
            const bool is_rate =
                pxmi_is_word(before, "framerate|fps") ||
                (pxmi_is_word(before, "rate") &&
                 (earlier.length == 0 || pxmi_is_word(earlier, "frame|sample|sampling")));
            const bool is_joined =
                word.length > 3 && pxmi_is_word((pxmi_span){word.at + word.length - 3, 3}, "fps");
            const pxmi_span digits = {word.at, word.length - (is_joined ? 3 : 0)};
            double value;
            char mark;
            if ((is_rate || is_joined) && pxmi_parse_number(digits, &value, &mark))
                *(is_rate && (named == 0 || earlier.length == 0) ? &named : &bare) = value;
            else if (pxmi_is_word(word, "fps") && pxmi_parse_number(before, &value, &mark))
                bare = value;
            if (pxmi_is_word(before, "unit|units|in") && pxmi_unit_named(word) &&
                speaks_of_positions(line))
                *unit = pxmi_unit_named(word);
        }
    }
    *fps = named != 0 ? named : bare != 0 ? bare : *fps;
}
