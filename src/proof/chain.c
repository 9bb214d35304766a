#include "proof/chain.h"

void
bg_chain_init(bg_chain *chain)
{
    chain->links = NULL;
    chain->count = chain->capacity = chain->prec = 0;
    arb_init(chain->slope);
}

void
bg_chain_clear(bg_chain *chain)
{
    for (slong k = 0; k < chain->count; k++)
        for (int i = 0; i < 2; i++)
        {
            bg_link *link = chain->links + k;

            arb_mat_clear(link->side[i]);
            mag_clear(link->gain[BG_PEAK][i]);
            mag_clear(link->gain[BG_MASS][i]);
            for (int j = 0; j < BG_SPREAD_COLUMNS; j++)
                mag_clear(link->spread[i][j]);
        }
    flint_free(chain->links);
    arb_clear(chain->slope);
}

bg_link *
bg_chain_append(bg_chain *chain, slong piece)
{
    bg_link *link;

    if (chain->count == chain->capacity)
    {
        chain->capacity = 2 * chain->capacity + 8;
        chain->links = flint_realloc(chain->links, (size_t) chain->capacity *
                                                       sizeof(bg_link));
    }
    link = chain->links + chain->count++;
    link->piece = piece;
    link->is_junction = false;
    for (int i = 0; i < 2; i++)
    {
        arb_mat_init(link->side[i], 2, 2);
        mag_init(link->gain[BG_PEAK][i]);
        mag_init(link->gain[BG_MASS][i]);
        for (int j = 0; j < BG_SPREAD_COLUMNS; j++)
            mag_init(link->spread[i][j]);
    }
    return link;
}

bg_defect *
bg_defects_new(slong count)
{
    bg_defect *defects = flint_malloc((size_t) count * sizeof(bg_defect));

    for (slong k = 0; k < count; k++)
        for (int i = 0; i < 2; i++)
        {
            mag_init(defects[k].residual[i]);
            mag_init(defects[k].junction[i]);
        }
    return defects;
}

void
bg_defects_free(bg_defect *defects, slong count)
{
    for (slong k = 0; k < count; k++)
        for (int i = 0; i < 2; i++)
        {
            mag_clear(defects[k].residual[i]);
            mag_clear(defects[k].junction[i]);
        }
    flint_free(defects);
}
