public_includes = include_directories('.')
public_headers = files(
  'proxemica/agents.h',
  'proxemica/automaton.h',
  'proxemica/core.h',
  'proxemica/hall.h',
  'proxemica/lattice.h',
  'proxemica/proxemica.h',
)
install_headers(public_headers, subdir: 'proxemica')
