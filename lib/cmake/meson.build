# For find_package(proxemica). Its paths are relative, so that an installation can be moved.
folder = get_option('libdir') / 'cmake/proxemica'
to_prefix = '.'
foreach part : folder.split('/')
  to_prefix = to_prefix / '..'
endforeach
shared_files = {
  'windows': get_option('bindir') / 'libproxemica-1.dll',
  'darwin': get_option('libdir') / 'libproxemica.1.dylib',
}
facts = {
  'VERSION': meson.project_version(),
  'TO_PREFIX': to_prefix,
  'INCLUDEDIR': get_option('includedir'),
  'LIBDIR': get_option('libdir'),
  'SHARED_FILE': shared_files.get(host_machine.system(), get_option('libdir') / 'libproxemica.so.1'),
  'IS_STATIC': get_option('default_library') == 'static' ? 'TRUE' : 'FALSE',
  'POINTER_BYTES': cc.sizeof('void *'),
}
foreach name : ['proxemica-config.cmake', 'proxemica-config-version.cmake']
  configure_file(input: name + '.in', output: name, configuration: facts, format: 'cmake@', install_dir: folder)
endforeach
