foreach name : ['automaton', 'crowd', 'host_loop', 'sca']
  executable(name, name + '.c',
    dependencies: [proxemica_dep, cc.find_library('m', required: false)],
    include_directories: '../../examples',
    c_args: '-D_XOPEN_SOURCE=700',
  )
endforeach

if not meson.is_cross_build() and cc.has_header('recastnavigation/DetourStatus.h')
  executable('detour', 'detour.cpp',
    dependencies: [cc.find_library('DetourCrowd'), cc.find_library('Detour')],
    cpp_args: ['-isystem', '/usr/include/recastnavigation'],
  )
endif
