foreach name : ['automaton', 'crowd', 'sca']
  executable(name, name + '.c',
    dependencies: [proxemica_dep, cc.find_library('m', required: false)],
    include_directories: '../../examples',
    c_args: '-D_XOPEN_SOURCE=700',
  )
endforeach
