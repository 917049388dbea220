hashes = executable('hashes', 'hashes.c', dependencies: [example_dep, dependency('threads')])
test('hashes', hashes, suite: 'abi', timeout: 300)

test('system', executable('system', 'system.c', dependencies: inside_dep), suite: 'abi', timeout: 300)

# The sanitizers keep memory of their own for each thread that ever ran.
if get_option('b_sanitize') == 'none' and get_option('default_library') == 'both' and cc.has_function('mallinfo2')
  unload = executable('unload', 'unload.c',
    dependencies: [example_dep.partial_dependency(includes: true), cc.find_library('dl', required: false)],
  )
  test('unload', unload, args: libproxemica.get_shared_lib(), env: {'GLIBC_TUNABLES': 'glibc.malloc.tcache_count=0'}, suite: 'abi')
endif

# Hosts that were written from the manual alone.
test('evacuation', executable('evacuation', 'host/evacuation.c', dependencies: example_dep), suite: 'abi')
if not meson.is_cross_build() and add_languages('cpp', required: false, native: false)
  simulator = executable('simulator', 'host/simulator.cpp',
    dependencies: [proxemica_dep, dependency('threads')],
    override_options: 'cpp_std=c++17',
  )
  test('simulator', simulator, suite: 'abi')
endif
