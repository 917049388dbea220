/* Feeds a fuzzer every file in some folders, without libFuzzer. */
#include "example.h"

#include <dirent.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int main(int argc, char **argv)
{
    static uint8_t data[1 << 20];
    int replayed = 0;
    for (int i = 1; i < argc; i++) {
        DIR *folder = opendir(argv[i]);
        if (!folder)
            return 1;
        for (const struct dirent *entry; (entry = readdir(folder));) {
            char path[4096];
            snprintf(path, sizeof path, "%s/%s", argv[i], entry->d_name);
            FILE *file = entry->d_name[0] == '.' ? NULL : fopen(path, "rb");
            if (!file)
                continue;
            const size_t size = fread(data, 1, sizeof data, file);
            fclose(file);
            fprintf(stderr, "%s\n", path);
            replayed += LLVMFuzzerTestOneInput(data, size) == 0;
        }
        closedir(folder);
    }
    return replayed == 0;
}
