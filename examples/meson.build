foreach name : [
  'alarm', 'building', 'concourse', 'distancing', 'encounters', 'fear', 'floor_plan', 'follow', 'host_agent',
  'host_walker', 'life', 'queue', 'resume', 'robot', 'station', 'stuck_table', 'survey', 'two_floors',
]
  test(name, executable(name, name + '.c', dependencies: example_dep), suite: 'examples', timeout: 300)
endforeach
# It needs a compiled scene, so the Python tests run it.
executable('scene', 'scene.c', dependencies: example_dep)
