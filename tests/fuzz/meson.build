has_fuzzer = '-fsanitize=fuzzer-no-link' in get_option('c_args')
foreach name : ['calls', 'checkpoints', 'hall', 'maps', 'tables']
  folders = [meson.current_source_dir() / 'corpus' / name]
  if name == 'checkpoints'
    folders += [meson.current_source_dir() / '../checkpoints/v1', meson.current_source_dir() / '../checkpoints/v2']
  endif
  replay = executable('replay_' + name, name + '.c', 'replay.c', dependencies: inside_dep)
  test(name, replay, args: folders, suite: 'fuzz', timeout: 300)
  if has_fuzzer
    executable(name, name + '.c', dependencies: inside_dep, link_args: '-fsanitize=fuzzer')
  endif
endforeach
