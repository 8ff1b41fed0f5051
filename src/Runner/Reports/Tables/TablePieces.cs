namespace SimFarm.SimRunner.Reports.Tables;

/// <summary>Cuts a wide table into pieces that each repeat the side, between groups of columns where it can.</summary>
internal static class TablePieces
{
    /// <param name="table">The whole table.</param>
    /// <param name="width">In characters of plain text.</param>
    public static List<Table> Split(Table table, int width)
    {
        var setting = new Typesetting(table);
        List<List<int>> pieces = [];
        if (table.StaysWhole)
        {
            return [table];
        }

        List<int> all = [.. Enumerable.Range(0, table.Columns.Count)];
        int most = all.Count;
        Place(all, 0);

        // Nine columns are better as five and four than as eight and one.
        if (pieces is [.., var full, var rest] && 2 * rest.Count < full.Count
            && Subgroups(table, all, 0).Count == all.Count)
        {
            List<List<int>> uneven = pieces;
            (pieces, most) = ([], (all.Count + uneven.Count - 1) / uneven.Count);
            Place(all, 0);
            pieces = pieces.Count > uneven.Count ? uneven : pieces;
        }

        return [.. pieces.Select(Piece)];

        void Place(List<int> group, int level)
        {
            if (pieces.Count > 0 && Fits([.. pieces[^1], .. group]))
            {
                pieces[^1].AddRange(group);
            }
            else if (group.Count <= 1 || Fits(group))
            {
                pieces.Add(group);
            }
            else
            {
                foreach (List<int> subgroup in Subgroups(table, group, level))
                {
                    Place(subgroup, level + 1);
                }
            }
        }

        bool Fits(List<int> columns) => columns.Count <= most && new PlainTable(Piece(columns), setting).Width <= width;

        Table Piece(List<int> columns) => table with
        {
            Columns = [.. columns.Select(column => table.Columns[column])],
            Rows = [.. table.Rows.Select(
                row => row with { Entries = [.. columns.Select(column => row.Entries[column])] })],
        };
    }

    private static List<List<int>> Subgroups(Table table, List<int> group, int level)
    {
        List<List<int>> subgroups = [];
        foreach (int column in group)
        {
            string? heading = table.Columns[column].Headings.ElementAtOrDefault(level);
            if (subgroups.Count == 0 || heading is null || heading != table.Columns[column - 1].Headings[level])
            {
                subgroups.Add([]);
            }

            subgroups[^1].Add(column);
        }

        return subgroups;
    }
}
