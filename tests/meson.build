# Tests link the library's objects, so that references can draw the same random numbers.
inside_dep = declare_dependency(
  link_with: static_library('inside', objects: objects),
  dependencies: needs,
  include_directories: [private_includes, include_directories('../examples')],
  compile_args: private_args,
)

subdir('abi')
check_dep = dependency('check', required: get_option('tests'))
if check_dep.found()
  subdir('unit')
  subdir('fuzz')
  subdir('bench')
  subdir('validation')
endif
