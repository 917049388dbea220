project('proxemica', 'c',
  version: '1.1.0',
  meson_version: '>=1.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3', 'default_library=both'],
)

subdir('include')
subdir('lib')
if get_option('python')
  subdir('bindings/python')
  subdir_done()
endif

if not meson.is_subproject()
  example_dep = declare_dependency(
    dependencies: [proxemica_dep, cc.find_library('m', required: false)],
    compile_args: '-DSCENES="@0@"'.format(meson.current_source_dir() / 'examples/scenes'),
    include_directories: 'examples',
  )
  if get_option('examples')
    subdir('examples')
  endif
  if not get_option('tests').disabled()
    subdir('tests')
  endif
endif
