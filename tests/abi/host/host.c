#include <proxemica/proxemica.h>
#include <stdio.h>

int main(void)
{
    pxm_hall *hall;
    double distance;
    if (pxm_hall_create(NULL, &hall) != PXM_OK)
        return 1;
    const pxm_status status = pxm_hall_draw(hall, 0, &(pxm_tuple){0}, 0, 1, 0, &distance);
    pxm_hall_destroy(hall);
    return status != PXM_OK || printf("%.17g\n", distance) < 0;
}
