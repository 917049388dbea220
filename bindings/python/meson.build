python = import('python').find_installation(pure: false)
package = python.get_install_dir() / 'proxemica'

# Not named like an extension module, so that one wheel serves every Python 3.
shared_module('proxemica', name_suffix: 'so.1', install: true, install_dir: package, kwargs: linked_alike)
install_subdir('proxemica',
  install_dir: python.get_install_dir(),
  exclude_directories: ['__pycache__', 'cli/__pycache__', '_view/__pycache__'],
)
