public_includes = include_directories('.')
public_headers = files(
  'proxemica/agents.h',
  'proxemica/automaton.h',
  'proxemica/building.h',
  'proxemica/calibrate.h',
  'proxemica/comfort.h',
  'proxemica/core.h',
  'proxemica/crowd.h',
  'proxemica/events.h',
  'proxemica/hall.h',
  'proxemica/lattice.h',
  'proxemica/measures.h',
  'proxemica/names.h',
  'proxemica/obstacles.h',
  'proxemica/proxemica.h',
  'proxemica/queries.h',
  'proxemica/rules.h',
  'proxemica/sca.h',
  'proxemica/station.h',
  'proxemica/tracks.h',
)
if not get_option('python')
  install_headers(public_headers, subdir: 'proxemica')
endif
