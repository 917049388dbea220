foreach name : [
  'building', 'city', 'concourse', 'distancing', 'encounters', 'fear', 'floor_plan', 'follow', 'host_agent',
  'host_walker', 'life', 'museum', 'queue', 'resume', 'station', 'stuck_table', 'survey', 'two_floors',
]
  test(name, executable(name, name + '.c', dependencies: example_dep), suite: 'examples', timeout: 300)
endforeach
