python = import('python').find_installation(pure: false)
package = python.get_install_dir() / 'proxemica'

# Not named like an extension module, so that one wheel serves every Python 3.
shared_module('proxemica', name_suffix: 'so.1', install: true, install_dir: package, kwargs: linked_alike)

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
