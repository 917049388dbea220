// Times DetourCrowd for peers.py. Arguments: the side of a square hall, the step, and how many
// steps to skip and to time. Standard input has x, y and the goal's x, y for each walker.
#include <DetourCrowd.h>
#include <DetourNavMesh.h>
#include <DetourNavMeshBuilder.h>
#include <DetourNavMeshQuery.h>

#include <array>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <vector>

static double seconds_now()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

// The whole hall is one polygon, so finding ways costs it next to nothing.
static bool lay_square(dtNavMesh &mesh, float side)
{
    const unsigned short cells = 1000, none = 0xffff, flags = 1;
    const unsigned short corners[] = {0, 0, 0, 0, 0, cells, cells, 0, cells, cells, 0, 0};
    const unsigned short polygon[] = {0, 1, 2, 3, none, none, none, none};
    const unsigned char area = 0;
    dtNavMeshCreateParams square = {};
    square.verts = corners;
    square.vertCount = square.nvp = 4;
    square.polys = polygon;
    square.polyFlags = &flags;
    square.polyAreas = &area;
    square.polyCount = 1;
    square.bmax[0] = square.bmax[2] = side;
    square.bmax[1] = square.ch = square.walkableClimb = 1;
    square.walkableHeight = 2;
    square.cs = side / cells;
    unsigned char *data = nullptr;
    int size = 0;
    return dtCreateNavMeshData(&square, &data, &size) &&
           dtStatusSucceed(mesh.init(data, size, DT_TILE_FREE_DATA));
}

int main(int argc, char **argv)
{
    if (argc != 5)
        return 2;
    const float side = std::strtof(argv[1], nullptr), step = std::strtof(argv[2], nullptr);
    const long skipped = std::strtol(argv[3], nullptr, 10),
               timed = std::strtol(argv[4], nullptr, 10);
    std::vector<std::array<float, 4>> walkers;
    for (std::array<float, 4> w{}; std::cin >> w[0] >> w[1] >> w[2] >> w[3];)
        walkers.push_back(w);

    const double start = seconds_now();
    dtNavMesh mesh;
    dtCrowd crowd;
    if (!lay_square(mesh, side) || !crowd.init(static_cast<int>(walkers.size()), 0.2F, &mesh))
        return 1;
    // The cheapest of the four settings in Recast's own demo.
    dtObstacleAvoidanceParams cheap = *crowd.getObstacleAvoidanceParams(0);
    cheap.velBias = 0.5F;
    cheap.adaptiveDivs = 5;
    cheap.adaptiveRings = 2;
    cheap.adaptiveDepth = 1;
    crowd.setObstacleAvoidanceParams(0, &cheap);
    dtCrowdAgentParams agent = {};
    agent.radius = 0.2F;
    agent.height = 1.8F;
    agent.maxAcceleration = 3;
    agent.maxSpeed = 1.2F;
    agent.collisionQueryRange = 12 * agent.radius;
    agent.updateFlags = DT_CROWD_OBSTACLE_AVOIDANCE;
    for (const auto &w : walkers) {
        const float position[] = {w[0], 0, w[1]}, goal[] = {w[2], 0, w[3]};
        const int index = crowd.addAgent(position, &agent);
        if (!crowd.requestMoveTarget(index, crowd.getAgent(index)->corridor.getFirstPoly(), goal))
            return 1;
    }
    for (long i = 0; i < skipped; i++)
        crowd.update(step, nullptr);
    const double ready = seconds_now();
    for (long i = 0; i < timed; i++)
        crowd.update(step, nullptr);
    const double end = seconds_now();
    double moved = 0;
    for (size_t i = 0; i < walkers.size(); i++) {
        const float *at = crowd.getAgent(static_cast<int>(i))->npos;
        moved += std::hypot(at[0] - walkers[i][0], at[2] - walkers[i][1]);
    }
    std::cout << ready - start << ' ' << end - ready << ' '
              << moved / static_cast<double>(walkers.size()) << '\n';
    return 0;
}
