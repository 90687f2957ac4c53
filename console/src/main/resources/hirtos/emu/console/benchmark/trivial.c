/* A guest of "hirtos-emu benchmark --overheads", which shows the cost of starting and ending. */
int main(void)
{
    return 0;
}
