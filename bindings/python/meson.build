python = import('python').find_installation(pure: true)
package = python.get_install_dir() / 'proxemica'

# As a library, and not in the package, it ties the wheel to no one Python. _core/loading.py finds it.
shared_library('proxemica', install: true, install_dir: get_option('libdir'), kwargs: linked_alike)

# A bare `proxemica view` offers these.
foreach scene : ['alarm', 'city', 'concourse', 'concourse_open', 'foyer', 'metro', 'museum', 'underpass']
  install_data('../../examples/scenes' / scene + '.toml', install_dir: package / 'scenes')
endforeach

caches = []
foreach folder : ['', '_core', '_io', '_plans', '_plot', '_pages', '_pages/digitiser', '_pages/editor', '_pages/live', '_study', 'cli']
  caches += folder / '__pycache__'
endforeach
install_subdir('proxemica',
  install_dir: python.get_install_dir(),
  exclude_directories: caches,
)
