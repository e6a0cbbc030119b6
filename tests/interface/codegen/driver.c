/* Reads records (block, data, cells) and writes (encoded cells, flips, result, data, corrected cells).
 * Each buffer has its exact size on the heap, so that the sanitizers see any overrun. */
#include <stdio.h>
#include <stdlib.h>

#include "ecc.h"

int main(void)
{
    uint8_t *data = malloc(ECC_DATA_BYTES), *cells = malloc(ECC_CELLS);
    uint64_t block;
    while (fread(&block, 8, 1, stdin) && fread(data, ECC_DATA_BYTES, 1, stdin)) {
        ecc_encode(data, cells, block);
        fwrite(cells, ECC_CELLS, 1, stdout);
        if (!fread(cells, ECC_CELLS, 1, stdin))
            abort();
        int32_t flips = ecc_erased(cells);
        fwrite(&flips, 4, 1, stdout);
        int32_t result = ecc_decode(cells, data, block);
        fwrite(&result, 4, 1, stdout);
        fwrite(data, ECC_DATA_BYTES, 1, stdout);
        fwrite(cells, ECC_CELLS, 1, stdout);
    }
    free(data);
    free(cells);
    return 0;
}
