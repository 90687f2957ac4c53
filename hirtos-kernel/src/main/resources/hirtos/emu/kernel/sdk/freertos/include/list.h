/* Sorted rings of items, for applications that keep lists of their own. The skin does not use them. */
#ifndef LIST_H
#define LIST_H

#include "FreeRTOS.h"

typedef struct xLIST_ITEM {
    TickType_t xItemValue;
    struct xLIST_ITEM *pxNext;
    struct xLIST_ITEM *pxPrevious;
    void *pvOwner;
    struct xLIST *pxContainer;
} ListItem_t, MiniListItem_t, StaticListItem_t, StaticMiniListItem_t;

typedef struct xLIST {
    UBaseType_t uxNumberOfItems;
    ListItem_t *pxIndex;
    MiniListItem_t xListEnd;
} List_t, StaticList_t;

#define listSET_LIST_ITEM_OWNER(item, owner) ((item)->pvOwner = (void *)(owner))
#define listGET_LIST_ITEM_OWNER(item) ((item)->pvOwner)
#define listSET_LIST_ITEM_VALUE(item, value) ((item)->xItemValue = (value))
#define listGET_LIST_ITEM_VALUE(item) ((item)->xItemValue)
#define listGET_NEXT(item) ((item)->pxNext)
#define listLIST_ITEM_CONTAINER(item) ((item)->pxContainer)
#define listIS_CONTAINED_WITHIN(list, item) ((BaseType_t)((item)->pxContainer == (list)))
#define listGET_END_MARKER(list) ((const ListItem_t *)&(list)->xListEnd)
#define listGET_HEAD_ENTRY(list) ((list)->xListEnd.pxNext)
#define listGET_ITEM_VALUE_OF_HEAD_ENTRY(list) (listGET_HEAD_ENTRY(list)->xItemValue)
#define listGET_OWNER_OF_HEAD_ENTRY(list) (listGET_HEAD_ENTRY(list)->pvOwner)
#define listCURRENT_LIST_LENGTH(list) ((list)->uxNumberOfItems)
#define listLIST_IS_EMPTY(list) ((BaseType_t)((list)->uxNumberOfItems == 0))
#define listLIST_IS_INITIALISED(list) ((list)->xListEnd.xItemValue == portMAX_DELAY)
#define listGET_OWNER_OF_NEXT_ENTRY(owner, list) ((owner) = (__typeof__(owner))hirtos_list_step_(list)->pvOwner)
#define listINSERT_END vListInsertEnd
#define listREMOVE_ITEM(item) ((void)uxListRemove(item))

static portINLINE ListItem_t *hirtos_list_step_(List_t *list)
{
    ListItem_t *next = list->pxIndex->pxNext;
    return list->pxIndex = next == &list->xListEnd ? next->pxNext : next;
}

static portINLINE void hirtos_list_link_(List_t *list, ListItem_t *item, ListItem_t *successor)
{
    item->pxContainer = list;
    item->pxNext = successor;
    item->pxPrevious = successor->pxPrevious;
    item->pxPrevious->pxNext = successor->pxPrevious = item;
    list->uxNumberOfItems++;
}

static portINLINE void vListInitialise(List_t *list)
{
    list->uxNumberOfItems = 0;
    list->xListEnd.xItemValue = portMAX_DELAY;
    list->pxIndex = list->xListEnd.pxNext = list->xListEnd.pxPrevious = &list->xListEnd;
    list->xListEnd.pvOwner = NULL;
    list->xListEnd.pxContainer = NULL;
}

static portINLINE void vListInitialiseItem(ListItem_t *item)
{
    item->pxContainer = NULL;
}

/* The item is the last that listGET_OWNER_OF_NEXT_ENTRY comes to before it repeats itself. */
static portINLINE void vListInsertEnd(List_t *list, ListItem_t *item)
{
    hirtos_list_link_(list, item, list->pxIndex);
}

/* In ascending order of value, after its equals. */
static portINLINE void vListInsert(List_t *list, ListItem_t *item)
{
    ListItem_t *successor = &list->xListEnd;
    while (successor->pxPrevious != &list->xListEnd && successor->pxPrevious->xItemValue > item->xItemValue) {
        successor = successor->pxPrevious;
    }
    hirtos_list_link_(list, item, successor);
}

/* Gives the number of items that are left. */
static portINLINE UBaseType_t uxListRemove(ListItem_t *item)
{
    List_t *list = item->pxContainer;
    list->pxIndex = list->pxIndex == item ? item->pxPrevious : list->pxIndex;
    item->pxPrevious->pxNext = item->pxNext;
    item->pxNext->pxPrevious = item->pxPrevious;
    item->pxContainer = NULL;
    return --list->uxNumberOfItems;
}

#endif
