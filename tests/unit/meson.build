foreach name : [
  'agents', 'automaton', 'calibrate', 'comfort', 'core', 'crowd', 'faults', 'ground', 'gsl_handler',
  'hall', 'kernels', 'lattice', 'sca_fields', 'sca_rules', 'statistics', 'tracks', 'walkers', 'walking',
]
  test(name, executable(name, name + '.c', dependencies: [inside_dep, check_dep]), suite: 'unit', timeout: 600)
endforeach

# Few machines have AVX-512, so its kernels also run on SIMDe's plain-C intrinsics.
if 'avx512' in objects_of and cc.has_header('simde/x86/avx512.h')
  emulated = static_library('emulated', avx512_source, avx2_source, 'emulated/cpu.c',
    include_directories: [include_directories('emulated', is_system: true), private_includes],
    dependencies: needs,
    c_args: private_args + cc.get_supported_arguments('-Wno-psabi', '-Wno-pass-failed'),
  )
  test('kernels_emulated',
    executable('kernels_emulated', 'kernels.c',
      objects: [objects_of['common'], objects_of['crowd']],
      link_with: emulated,
      dependencies: [inside_dep.partial_dependency(compile_args: true, includes: true), needs, check_dep],
    ),
    suite: 'unit',
    timeout: 600,
  )
  if get_option('b_sanitize') == 'none'
    test('hashes_emulated',
      executable('hashes_emulated', '../abi/hashes.c',
        objects: [objects_of['common'], objects_of['crowd']],
        link_with: emulated,
        dependencies: [example_dep.partial_dependency(includes: true), needs],
      ),
      suite: 'unit',
      timeout: 600,
    )
  endif
endif
