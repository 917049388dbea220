foreach name : [
  'agents', 'automaton', 'calibrate', 'comfort', 'core', 'crowd', 'faults', 'ground', 'gsl_handler',
  'hall', 'kernels', 'lattice', 'sca_fields', 'sca_rules', 'statistics', 'tracks', 'walkers', 'walking',
]
  test(name, executable(name, name + '.c', dependencies: [inside_dep, check_dep]), suite: 'unit', timeout: 600)
endforeach

# Few machines have AVX-512, so its kernels also run on SIMDe's plain-C intrinsics. Under a
# sanitizer that would take minutes.
if 'avx512' in objects_of and cc.has_header('simde/x86/avx512.h') and get_option('b_sanitize') == 'none'
  emulated = static_library('emulated', avx512_source, avx2_source, 'emulated/cpu.c',
    include_directories: [include_directories('emulated', is_system: true), private_includes],
    dependencies: needs,
    c_args: private_args + cc.get_supported_arguments('-Wno-psabi', '-Wno-pass-failed'),
  )
  foreach name, source : {'kernels_emulated': 'kernels.c', 'hashes_emulated': '../abi/hashes.c'}
    test(name,
      executable(name, source,
        objects: [objects_of['common'], objects_of['crowd']],
        link_with: emulated,
        include_directories: '../../examples',
        dependencies: [inside_dep.partial_dependency(compile_args: true, includes: true), needs, check_dep],
      ),
      suite: 'unit',
      timeout: 600,
    )
  endforeach
endif
