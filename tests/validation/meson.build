executable('fit_hall', 'fit_hall.c', dependencies: inside_dep)
