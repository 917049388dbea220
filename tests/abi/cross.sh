# Shared by the builds for other systems, for which Debian has GSL only as source.

# The parts of GSL that the library needs.
gsl_files=(
    blas/blas block/init cdf/{gamma,gauss,gaussinv,lognormal,tdist,tdistinv} err/{error,stream}
    linalg/{bidiag,cholesky,condest,householder,invtri,svd,trimult} complex/{inline,math}
    matrix/{copy,init,matrix,oper,rowcol,submatrix,swap,view} randist/{bernoulli,beta,chisq,exponential,gamma,gauss,gausszig,shuffle,tdist}
    rng/inline sort/{sort,sortvec,sortvecind} specfunc/{beta,elementary,erfc,exp,expint,gamma,gamma_inc,log,psi,trig,zeta}
    statistics/{median,quantiles,select,wmean} sys/{coerce,fdiv,infnan,minmax,pow_int}
    vector/{copy,init,oper,subvector,swap,vector,view}
)
gsl_source=$builds/gsl-source

fetch_gsl() {
    [ ! -f "$gsl_source/config.h" ] || return 0
    rm -rf "$gsl_source"
    mkdir -p "$gsl_source"/{lists/partial,parts,cache,gsl}
    local targets=(apt-get indextargets --no-release-info --format 'deb-src $(REPO_URI) $(RELEASE) main')
    "${targets[@]}" 'Identifier: Packages' "Release: $(. /etc/os-release && echo "$VERSION_CODENAME")" |
        sort -u >"$gsl_source/sources.list"
    local apt=(apt-get -qq -o APT::Sandbox::User="$(id -un)" -o Dir::State::Lists="$gsl_source/lists"
        -o Dir::Cache="$gsl_source/cache" -o Dir::Etc::SourceList="$gsl_source/sources.list"
        -o Dir::Etc::SourceParts="$gsl_source/parts")
    "${apt[@]}" update >&2
    (cd "$gsl_source" && "${apt[@]}" source --download-only gsl >&2 &&
        tar --extract --strip-components=1 --file gsl_*.orig.tar.* &&
        find . -maxdepth 2 -name 'gsl_*.h' ! -path './gsl/*' -exec cp -t gsl {} +)
    printf '%s\n' '#include <math.h>' '#define RETURN_IF_NULL(x) if (!(x)) return' '#define GSL_COERCE_DBL(x) (x)' \
        '#define DISCARD_POINTER(p) (void)(p)' '#define HAVE_INLINE 1' '#define HAVE_DECL_ISFINITE 1' \
        '#define HAVE_DECL_ISNAN 1' '#define HAVE_DECL_ISINF 1' >"$gsl_source/config.h"
}

# build_gsl FOLDER COMPILER ARCHIVER: leaves libgsl.a and gsl.pc there.
build_gsl() {
    local folder=$1 compiler=$2 archiver=$3
    [ ! -f "$folder/gsl.pc" ] || return 0
    fetch_gsl
    mkdir -p "$folder"
    (cd "$gsl_source" && { printf '%s.c\n' "${gsl_files[@]}" && ls cblas/*.c | grep -v -e test -e hypot; } |
        xargs -P "$(nproc)" -I{} sh -c "$compiler -w -O1 -ffp-contract=off -I. -c {} -o '$folder'/\$(echo {} | tr / _).o")
    $archiver rcs "$folder/libgsl.a" "$folder"/*.o
    printf 'Name: gsl\nDescription: GSL\nVersion: 2\nCflags: -idirafter %s\nLibs: %s\n' \
        "$gsl_source" "$folder/libgsl.a" >"$folder/gsl.pc"
}
