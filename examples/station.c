/* A synthetic tram stop behind a row of gates. Compares one gate with two, by the wait at them and
 * by the time that people spend near strangers. */
#include "example.h"

static const char *const PLAN =
    "POLYGON ((0 0, 12 0, 12 4, 13 4, 13 0, 40 0, 40 10, 13 10, 13 5.4, "
    "12 5.4, 12 10, 0 10, 0 0))";
static const pxm_point GATES[] = {{12.5, 4}, {12.5, 4.7}, {12.5, 4.7}, {12.5, 5.4}};
static const pxm_point PLATFORM[] = {{18, 4}, {38, 4}, {38, 9}, {18, 9}};
static const pxm_point TRAM_DOORS[] = {{21, 10}, {22.4, 10}, {32, 10}, {33.4, 10}};
static const pxm_point STREET[] = {{0, 0}, {0, 10}};
static const pxm_arrival CALLS[] = {{120, 60}, {300, 60}, {480, 60}}; /* with those who stay on */
static const pxm_arrival ALIGHTING[] = {{120, 30}, {300, 30}};

static uint32_t add_gates(pxm_crowd *crowd, size_t count)
{
    pxm_service service;
    pxm_service_init(&service, sizeof service);
    service.seconds = (pxm_duration){PXM_DISTRIBUTION_LOGNORMAL, .mean = 2, .deviation = 0.5};
    uint32_t gates = 0, spare = 0;
    check(pxm_crowd_add_gates(crowd, &service, GATES, count, &gates));
    if (count == 1) {
        check(pxm_crowd_add_door(crowd, GATES + 2, &spare));
        check(pxm_crowd_set_door(crowd, spare, 0, 0));
    }
    return gates;
}

static uint32_t add_tram(pxm_crowd *crowd)
{
    pxm_vehicle vehicle;
    pxm_vehicle_init(&vehicle, sizeof vehicle);
    vehicle.capacity = 120;
    vehicle.dwell_seconds = 45;
    uint32_t tram = 0;
    check(pxm_crowd_add_place(crowd, PLATFORM, COUNT(PLATFORM), 0, &vehicle.platform));
    check(pxm_crowd_add_vehicle(crowd, &vehicle, TRAM_DOORS, 2, CALLS, COUNT(CALLS), &tram));
    return tram;
}

static void add_people(pxm_crowd *crowd, uint32_t gates, uint32_t tram)
{
    pxm_mix mix;
    pxm_mix_init(&mix, sizeof mix);
    check(pxm_mix_preset(&mix, PXM_POPULATION_EVERYDAY));
    pxm_source coming, leaving;
    pxm_source_init(&coming, sizeof coming);
    pxm_source_init(&leaving, sizeof leaving);
    check(pxm_crowd_add_place(crowd, STREET, 2, 0, &coming.place));
    coming.flow = 0.35;
    coming.at_random = 1;
    coming.until_seconds = 360;
    leaving.place = tram;
    const pxm_leg in[] = {{.place = gates}, {.place = tram}};
    const pxm_leg out[] = {{.place = gates}, {.place = coming.place}};
    check(pxm_crowd_add_route(crowd, in, 2, &coming.route));
    check(pxm_crowd_add_route(crowd, out, 2, &leaving.route));
    check(pxm_crowd_add_source(crowd, &coming, &mix, NULL, 0, NULL));
    check(pxm_crowd_add_source(crowd, &leaving, &mix, ALIGHTING, COUNT(ALIGHTING), NULL));
}

int main(void)
{
    pxm_plan *plan = NULL;
    check(pxm_plan_from_wkt(NULL, PLAN, &plan));
    for (size_t count = 1; count <= 2; count++) {
        pxm_crowd *crowd = NULL;
        pxm_meter *meter = NULL;
        check(pxm_crowd_create(NULL, plan, NULL, NULL, NULL, &crowd));
        check(pxm_meter_create(NULL, NULL, &meter));
        const uint32_t gates = add_gates(crowd, count), tram = add_tram(crowd);
        add_people(crowd, gates, tram);
        check(pxm_crowd_run_with_meter(crowd, INFINITY, meter, NULL));

        pxm_service_info service;
        pxm_vehicle_info vehicle;
        pxm_meter_info measured;
        pxm_service_info_init(&service, sizeof service);
        pxm_vehicle_info_init(&vehicle, sizeof vehicle);
        pxm_meter_info_init(&measured, sizeof measured);
        check(pxm_crowd_get_service(crowd, gates, &service));
        check(pxm_crowd_get_vehicle(crowd, tram, &vehicle));
        check(pxm_meter_get_info(meter, &measured));
        printf("gates: %zu; mean wait %.1f s, contact %.0f s; %d boarded\n", count,
               service.wait_seconds, measured.contact_seconds, (int)vehicle.boarded);
        pxm_meter_destroy(meter);
        pxm_crowd_destroy(crowd);
    }
    pxm_plan_destroy(plan);
    return 0;
}
