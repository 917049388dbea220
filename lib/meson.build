sources = files(
  'agents/agents.c',
  'agents/checkpoint.c',
  'agents/ids.c',
  'agents/parties.c',
  'agents/planes.c',
  'agents/populate.c',
  'agents/queries.c',
  'agents/roster.c',
  'agents/tuple.c',
  'automaton/automaton.c',
  'automaton/bands.c',
  'automaton/checkpoint.c',
  'automaton/choose_portable.c',
  'automaton/line.c',
  'automaton/plane.c',
  'automaton/queue.c',
  'automaton/tables.c',
  'calibrate/calibration.c',
  'calibrate/estimate.c',
  'calibrate/intervals.c',
  'calibrate/mood.c',
  'calibrate/survey.c',
  'calibrate/weights.c',
  'comfort/borders.c',
  'comfort/checkpoint.c',
  'comfort/clip.c',
  'comfort/frame.c',
  'comfort/measure.c',
  'comfort/sight.c',
  'comfort/spaces.c',
  'comfort/subject.c',
  'core/abi.c',
  'core/archive.c',
  'core/elementary.c',
  'core/encoding.c',
  'core/errors.c',
  'core/files.c',
  'core/format.c',
  'core/labels.c',
  'core/memory.c',
  'core/numbers.c',
  'core/progress.c',
  'core/random.c',
  'core/sort.c',
  'core/statistics.c',
  'core/table.c',
  'core/text.c',
  'core/workers.c',
  'hall/checkpoint.c',
  'hall/csv.c',
  'hall/defaults.c',
  'hall/hall.c',
  'lattice/buckets.c',
  'lattice/checkpoint.c',
  'lattice/graph.c',
  'lattice/lattice.c',
  'lattice/map.c',
  'lattice/paths.c',
  'lattice/plan.c',
  'lattice/raster.c',
  'lattice/ring_check.c',
  'lattice/wall_index.c',
  'lattice/wkt.c',
  'sca/checkpoint.c',
  'sca/decide.c',
  'sca/diffusion.c',
  'sca/fields.c',
  'sca/members.c',
  'sca/model.c',
  'sca/sca.c',
  'sca/step.c',
  'sca/sweep.c',
  'sca/sweep_plan.c',
  'sca/sweep_portable.c',
  'tracks/assemble.c',
  'tracks/camera.c',
  'tracks/cells.c',
  'tracks/clock.c',
  'tracks/columns.c',
  'tracks/doubts.c',
  'tracks/floors.c',
  'tracks/groups.c',
  'tracks/guess.c',
  'tracks/homography.c',
  'tracks/layout.c',
  'tracks/measures.c',
  'tracks/meter.c',
  'tracks/motion.c',
  'tracks/observe.c',
  'tracks/pairs.c',
  'tracks/read.c',
  'tracks/remarks.c',
  'tracks/surroundings.c',
  'tracks/times.c',
  'tracks/tracks.c',
  'tracks/write.c',
  'tracks/writer.c',
)
crowd_sources = files(
  'crowd/boarding.c',
  'crowd/building.c',
  'crowd/character.c',
  'crowd/checkpoint.c',
  'crowd/checkpoint_bars.c',
  'crowd/checkpoint_ground.c',
  'crowd/checkpoint_rules.c',
  'crowd/checkpoint_station.c',
  'crowd/checkpoint_walkers.c',
  'crowd/choices.c',
  'crowd/company.c',
  'crowd/courses.c',
  'crowd/crowd.c',
  'crowd/doors.c',
  'crowd/durations.c',
  'crowd/edits.c',
  'crowd/effects.c',
  'crowd/events.c',
  'crowd/field_sources.c',
  'crowd/filing.c',
  'crowd/gathering.c',
  'crowd/halting.c',
  'crowd/hearing.c',
  'crowd/jams.c',
  'crowd/joining.c',
  'crowd/lifts.c',
  'crowd/lines.c',
  'crowd/names.c',
  'crowd/obstacles.c',
  'crowd/pace.c',
  'crowd/parts.c',
  'crowd/probes.c',
  'crowd/pursuit.c',
  'crowd/queries.c',
  'crowd/queues.c',
  'crowd/reach.c',
  'crowd/record.c',
  'crowd/replay.c',
  'crowd/roles.c',
  'crowd/room.c',
  'crowd/roster.c',
  'crowd/routes.c',
  'crowd/ruling.c',
  'crowd/run.c',
  'crowd/seats.c',
  'crowd/services.c',
  'crowd/serving.c',
  'crowd/sharing.c',
  'crowd/sources.c',
  'crowd/stages.c',
  'crowd/step.c',
  'crowd/throng.c',
  'crowd/vehicles.c',
  'crowd/voices.c',
  'crowd/waiting.c',
  'crowd/walkers.c',
  'ground/bars.c',
  'ground/courses.c',
  'ground/detours.c',
  'ground/fields.c',
  'ground/flights.c',
  'ground/ground.c',
  'ground/leads.c',
  'ground/links.c',
  'ground/meshes.c',
  'ground/necks.c',
  'ground/network.c',
  'ground/nodes.c',
  'ground/places.c',
  'ground/rays.c',
  'ground/renewal.c',
  'ground/rims.c',
  'ground/sight.c',
  'ground/slopes.c',
  'ground/spreads.c',
  'ground/steering.c',
  'ground/walls.c',
  'lattice/triangulation.c',
  'walking/kernels_portable.c',
  'walking/limits.c',
  'walking/linger.c',
  'walking/pedestrian.c',
  'walking/throng.c',
  'walking/view.c',
  'walking/yield.c',
)
is_windows = host_machine.system() == 'windows'
sources += files(is_windows ? 'core/system_windows.c' : 'core/system_posix.c')
cpu_source = files('core/cpu.c')
avx2_source = files('automaton/choose_avx2.c', 'sca/sweep_avx2.c', 'walking/kernels_avx2.c')
avx512_source = files('automaton/choose_avx512.c', 'walking/kernels_avx512.c')

cc = meson.get_compiler('c')
if cc.get_argument_syntax() != 'gcc'
  error('The library is built with GCC or Clang; on Windows with MinGW. Any compiler can use its DLL.')
endif
needs = [dependency('gsl'), cc.find_library('m', required: false)]
if not is_windows
  needs += dependency('threads')
endif
private_includes = [public_includes, include_directories('.')]

# Fused multiply-adds would make results depend on the processor.
private_args = [
  '-ffp-contract=off',
  '-fno-math-errno',
  '-fno-trapping-math',
  '-D_XOPEN_SOURCE=700',
  '-DPXMI_VERSION="@0@"'.format(meson.project_version()),
  '-Wshadow',
  '-Wvla',
  '-Wmissing-prototypes',
]
if is_windows
  private_args += ['-D__USE_MINGW_ANSI_STDIO=1']
  # GCC cannot align the stack for AVX there, but would use moves that need it.
  private_args += cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move')
  if get_option('default_library') != 'static'
    private_args += '-DPXM_BUILDING_DLL'
  endif
endif
compiled_alike = {
  'include_directories': private_includes,
  'dependencies': needs,
  'gnu_symbol_visibility': 'hidden',
  'pic': true,
}

# Only the kernels are built for wider instruction sets; core/cpu.c says which may run.
parts = {'common': [sources, []], 'cpu': [cpu_source, []]}
# GCC pairs the x and y of points that are passed by value through memory, which stalls each call.
parts += {'crowd': [crowd_sources, cc.get_supported_arguments('-fno-tree-slp-vectorize')]}
if host_machine.cpu_family() == 'x86_64'
  avx2 = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
  parts += {
    'avx2': [avx2_source, avx2],
    'avx512': [avx512_source, avx2 + ['-mavx512f', '-mavx512bw', '-mavx512vl']],
  }
endif
objects_of = {}
objects = []
foreach name, part : parts
  built = static_library(name, part[0], c_args: private_args + part[1], kwargs: compiled_alike)
  objects_of += {name: built.extract_all_objects(recursive: false)}
  objects += objects_of[name]
endforeach

# Elsewhere the symbols' visibility alone decides what is exported.
link_args = is_windows ? ['-static-libgcc'] : []
if host_machine.system() not in ['windows', 'darwin']
  link_args = cc.get_supported_link_arguments(
    '-Wl,--version-script=' + meson.current_source_dir() / 'proxemica.map',
  )
endif
linked_alike = {
  'objects': objects,
  'dependencies': needs,
  'link_args': link_args,
  'link_depends': files('proxemica.map'),
}
if get_option('python')
  subdir_done()
endif

libproxemica = library('proxemica', version: meson.project_version(), install: true, kwargs: linked_alike)
subdir('cmake')
import('pkgconfig').generate(libproxemica,
  description: 'How people who want their distance move through a place, and how comfortable they are',
)

proxemica_dep = declare_dependency(link_with: libproxemica, include_directories: public_includes)
meson.override_dependency('proxemica', proxemica_dep)
