using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Samples;

/// <summary>
/// Deals the rows of one sample out to strips, like cards, and puts one strip in each lane. What a strip holds does not
/// depend on the number of lanes.
/// </summary>
internal static class Strips
{
    /// <summary>The number of strips is a multiple of this, which is a multiple of every processor's lanes.</summary>
    public const int Multiple = 32;

    /// <summary>The strips from <paramref name="first"/> on, of <paramref name="count"/> in all.</summary>
    public static Data Deal(Data whole, int first, int count)
    {
        var part = new Data(whole.Laws.Length);
        for (int law = 0; law < whole.Laws.Length; law++)
        {
            (part.Laws[law].Shape, part.Laws[law].AreOrderStatistics) = (whole.Laws[law].Shape, false);
            foreach (SampleTable table in whole.Laws[law].Tables)
            {
                part.Laws[law][table.Kind].Covariates = table.Covariates;
                if (table.Rows > 0)
                {
                    Deal(table, first, count, part.Laws[law][table.Kind]);
                }
            }
        }

        return part;
    }

    private static void Deal(SampleTable whole, int first, int count, SampleTable into)
    {
        SharedRows rows = whole.Shared ?? throw new ArgumentException("The lanes' rows differ.", nameof(whole));
        into.Resize((whole.Rows - first + count - 1) / count);
        into.IsWeighted = whole.IsWeighted || whole.Rows % count != 0;

        // Padding holds a real time, which keeps the functions on their quick paths.
        Copy(rows.Time, into.Time, rows.Time[^1]);
        Copy(rows.Weight, into.Weight, SampleTable.Padding);
        if (rows.Upper.Length > 0)
        {
            Copy(rows.Upper, into.Upper, rows.Upper[^1]);
        }

        for (int column = 0; column < whole.Covariates; column++)
        {
            Copy(rows.Covariates[column], into.Covariate(column), rows.Covariates[column][^1]);
        }

        void Copy(double[] column, LaneBuffer buffer, double padding)
        {
            for (int row = 0, start = first; row < into.Rows; row++, start += count)
            {
                Span<double> lanes = Lanes.Doubles(ref buffer[row]);
                int present = Math.Min(lanes.Length, column.Length - start);
                column.AsSpan(start, present).CopyTo(lanes);
                lanes[present..].Fill(padding);
            }
        }
    }
}
