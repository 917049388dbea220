example_dep = declare_dependency(
  dependencies: [proxemica_dep, cc.find_library('m', required: false)],
  compile_args: '-DSCENES="@0@"'.format(meson.current_source_dir() / 'scenes'),
  include_directories: '.',
)

foreach name : [
  'city', 'concourse', 'encounters', 'fear', 'floor_plan', 'follow', 'host_agent', 'host_walker', 'life',
  'museum', 'queue', 'resume', 'stuck_table', 'survey', 'two_floors',
]
  test(name, executable(name, name + '.c', dependencies: example_dep), suite: 'examples', timeout: 300)
endforeach
