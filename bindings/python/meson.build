python = import('python').find_installation(pure: false)
package = python.get_install_dir() / 'proxemica'

# Not named like an extension module, so that one wheel serves every Python 3.
shared_module('proxemica', name_suffix: 'so.1', install: true, install_dir: package, kwargs: linked_alike)

# The live view shows these two.
install_data('../../examples/scenes/city.toml', '../../examples/scenes/museum.toml', install_dir: package / 'scenes')

caches = []
foreach folder : ['', '_core', '_io', '_plans', '_plot', '_pages', '_pages/live', '_study', 'cli']
  caches += folder / '__pycache__'
endforeach
install_subdir('proxemica',
  install_dir: python.get_install_dir(),
  exclude_directories: caches,
)
