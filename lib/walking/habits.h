/* The constants with which walkers choose a velocity. Those that act at firmness 0 were tuned on
 * the laboratory runs of docs/validation.md; those of the rule are chosen. */
#ifndef PXM_WALKING_HABITS_H
#define PXM_WALKING_HABITS_H

/* In the open, with nobody pressing from behind, a follower keeps a gap of
 * standing_gap + time_gap * (LOOSE_SPEED + FOLLOWED_SHARE * speed). */
static const float LOOSE_SPEED = 0.5F, FOLLOWED_SHARE = 0.61F;
/* The gap to a leader is foreseen this far ahead, in seconds. */
static const float FOLLOWING_SECONDS = 1.3F;
/* Somebody off to the side slows a walker less. This multiple of standing_gap / time_gap is a
 * speed that keeps even a standing person at the edge of the path from stopping it. */
static const float SPARED_SPEED = 0.28F;
/* The time gap is longer by this share for somebody who brushes a wall. That fades over a gap of
 * this many metres. */
static const float BY_WALL = 0.32F, BY_WALL_METRES = 0.25F;
/* With less than this many metres between the body and both walls, people walk in file. */
static const float FILE_METRES = 0.6F;
/* A file has no room to spare. It is nearly always under some pressure, which this makes up for. */
static const float FILE_FOLLOWED_SHARE = 1.2F;
/* Each metre of wanted distance above 1 adds this share to the gaps ahead and to the side. */
static const float GAP_PER_METRE = 0.2F;
/* After this many seconds of being held up, people have given up their standing gap. */
static const float PATIENT_SECONDS = 6;

/* The least times in which people close the gap to a body, to a wall, and to their rule. */
static const float CLOSING_SECONDS = 0.2F, WALL_SECONDS = 0.28F, RULE_SECONDS = 0.7F;
/* They count on this share of the speed at which the other moves off. */
static const float LEADER_SHARE = 0.8F;
/* Metres added to the gaps to bodies and walls, so that people can slide along what they touch. */
static const float SLACK = 0.075F;

/* A walker's rule is the distance that it will not break. Only CROSSING_SHARE of it holds among
 * those who cross its path. It is CONVERGING_SHARE longer towards one who is heading at it. */
static const float CROSSING_SHARE = 0.65F, CONVERGING_SHARE = 0.7F;

/* Somebody whose rule is at least this share of one's own makes an orderly line with one. */
static const float LIKE_MINDED = 0.45F;

/* Pressure runs from 0 to 1, and grows from the back of a jam to its front. Somebody within this
 * gap behind passes on their own. If they are thwarted, they add this share of what is missing. */
static const float PRESSING_METRES = 1.15F, PRESSURE_SHARE = 0.16F;
/* People begin to feel thwarted below this speed, and do so fully this much below it. */
static const float UNHINDERED_SPEED = 1.1F, THWARTED_SPAN = 0.37F;
/* In single file nobody can take one's place, and only this share of the pressure is passed on. */
static const float FILE_SHARE = 0.78F;
/* All of it is passed on once those who press stand this many metres to the side, in sum. */
static const float RIVAL_METRES = 0.8F;
/* Companions close ranks as if under this pressure, so that nobody cuts in between them. */
static const float CLOSED_RANKS = 0.7F;
/* Full pressure takes all the room to spare, and this share of the time gap. */
static const float PRESSED_TIME = 0.75F;
/* People shuffle after a moving leader at up to this speed, however near it is. */
static const float SHUFFLING_SPEED = 0.08F;
/* A leader who is slower than this counts as standing. So a jam packs, and a file does not. */
static const float LEAST_SHUFFLE = 0.0013F, FILE_LEAST_SHUFFLE = 0.015F;

/* Those who come the other way. They stop nobody, but slow a walker down to this speed. */
static const float ONCOMING_SPEED = 0.35F;
/* Multiples of the time gap, the path width and the personal weight that hold for them. */
static const float ONCOMING_GAP = 0.2F, ONCOMING_WIDTH = 1.2F, ONCOMING_WEIGHT = 5.4F;
/* How much a direction loses for each of them in it, over their distance plus LANE_METRES. */
static const float LANE_WEIGHT = 1.5F, LANE_METRES = 2;
/* They are expected this many metres to the left of where they are. */
static const float KEEP_RIGHT = 0.55F;
/* What a step to the right is worth among them: anywhere, and more in a narrow place. */
static const float RIGHT_BIAS = 0.1F, NARROW_RIGHT_BIAS = 0.5F;

/* People walk more slowly for each of them within this many metres, by up to this share. */
static const float CAUTION_METRES = 2.9F, ONCOMING_CAUTION = 0.15F;

/* Somebody who is dead ahead is taken to be this far to the left, or neither side would win. */
static const float TIE_METRES = 0.03F;

/* Personal space is scored no sooner than this, in seconds. */
static const float SOONEST_SECONDS = 0.8F;
/* The multiple of the personal weight for somebody behind, at firmness 1. */
static const float BEHIND_WEIGHT = 3;
/* In a throng one more intruder matters less. */
static const float SATURATION = 0.7F;
/* At firmness 1, how much an intrusion spoils a direction. */
static const float FIRM_WEIGHT = 22;

/* The weight of somebody who is steered, and the multiple of their berth within which it counts. */
static const float BERTH_WEIGHT = 16, BERTH_FORESIGHT = 1.3F;
/* People slow down for one who crosses their way at more than this speed, if within so many seconds
 * they would come within this multiple of its berth. */
static const float CROSSING_SPEED = 0.15F, GIVING_WAY_SECONDS = 3, GIVING_WAY_MARGIN = 1.2F;

/* The costs of a metre walked, and of a change of velocity. */
static const float EFFORT = 0.18F, CHANGE_WEIGHT = 0.23F;
/* Candidates within this cost of the best are blended, so that a walker does not flicker. */
static const float BLENDED_COST = 0.47F;

#endif
