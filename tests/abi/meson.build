hashes = executable('hashes', 'hashes.c', dependencies: [example_dep, dependency('threads')])
test('hashes', hashes, suite: 'abi', timeout: 300)

# The sanitizers keep memory of their own for each thread that ever ran.
if get_option('b_sanitize') == 'none' and get_option('default_library') == 'both' and cc.has_function('mallinfo2')
  unload = executable('unload', 'unload.c',
    dependencies: [example_dep.partial_dependency(includes: true), cc.find_library('dl', required: false)],
  )
  test('unload', unload, args: libproxemica.get_shared_lib(), env: {'GLIBC_TUNABLES': 'glibc.malloc.tcache_count=0'}, suite: 'abi')
endif
