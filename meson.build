project('proxemica', 'c',
  version: '1.0.0',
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
  if get_option('examples')
    subdir('examples')
  endif
  if not get_option('tests').disabled()
    subdir('tests')
  endif
endif
