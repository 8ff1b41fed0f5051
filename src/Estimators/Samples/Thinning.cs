using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Samples;

/// <summary>
/// Stands a few weighted rows in for many, so that a smooth sum over them is nearly the same. Neighbouring times form
/// bins, which grow from the two ends inward, and each bin becomes two rows with its first three moments.
/// </summary>
/// <param name="growth">The ratio of one bin to the last.</param>
/// <param name="fewestBins">No bin holds more than this share of the rows, as its reciprocal.</param>
/// <param name="ofLogarithms">Whether the moments are of ln x. All times are then positive, or they are kept.</param>
internal sealed class Thinning(double growth, int fewestBins, bool ofLogarithms)
{
    private readonly LaneBuffer scale = new(1);
    private double[] keys = [];
    private int[] order = [];

    public void Thin(Data data, Data into, in Mask wanted)
    {
        into.MakeRoomFor([data], table => table.Shared is null ? table.Rows : MostRows(table.Rows));
        for (int law = 0; law < data.Laws.Length; law++)
        {
            into.Laws[law].Shape |= SampleShape.Counted;
            foreach (SampleTable table in data.Laws[law].Tables)
            {
                Thin(table, into.Laws[law][table.Kind], wanted);
            }
        }
    }

    private void Thin(SampleTable table, SampleTable into, in Mask wanted)
    {
        ReadOnlySpan<double> times = table.Times;
        scale.Reserve((times.Length + Lanes.Count - 1) / Lanes.Count);
        Span<Lanes> positions = scale.Span[..((times.Length + Lanes.Count - 1) / Lanes.Count)];
        times.CopyTo(Lanes.Doubles(positions));
        if (ofLogarithms && table.Kind != SampleShape.Interval)
        {
            Elementary.Log(positions, positions);
        }

        if (keys.Length < table.Rows)
        {
            (keys, order) = (new double[table.Rows], new int[table.Rows]);
        }

        int rows = 0;
        Lanes isBinned = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            // Rows with laws of their own cannot stand in for each other.
            int count = wanted[lane] && (table.Covariates == 0 || table.HasScores) ? Gather(table, lane) : -1;
            int written = count > 2 * Math.Max(fewestBins, 4) ? Bin(table, into, lane, count) : 0;
            if (written == 0 && wanted[lane])
            {
                if (into.Rows < table.Rows)
                {
                    // Only shared rows get less room, and then no other lane has been binned either.
                    into.Clear(table.Rows);
                }

                into.CopyLane(lane, table, lane);
                written = table.RowsIn(lane);
            }

            Lanes.Doubles(ref isBinned)[lane] = count > 2 * Math.Max(fewestBins, 4) ? written : 0;
            rows = Math.Max(rows, written);
        }

        into.Resize(rows);
        into.IsWeighted = true;
        for (int row = 0; row < rows && ofLogarithms && table.Kind != SampleShape.Interval; row++)
        {
            into.Time[row] = Lanes.Select(isBinned > row, Elementary.Exp(into.Time[row]), into.Time[row]);
        }
    }

    /// <summary>Sorts a lane's rows. Returns how many they are, or −1 if they cannot be binned.</summary>
    private int Gather(SampleTable table, int lane)
    {
        ReadOnlySpan<double> weights = table.Weights, positions = Lanes.Doubles(scale.Span);
        (int count, bool isSorted) = (0, true);
        for (int row = 0; row < table.Rows; row++)
        {
            (double weight, double position) = (weights[table.IndexOf(row, lane)], positions[table.IndexOf(row, lane)]);
            if (weight == SampleTable.Padding)
            {
                continue;
            }

            if (weight < 0 || !double.IsFinite(position))
            {
                return -1;
            }

            isSorted &= count == 0 || position >= keys[count - 1];
            (keys[count], order[count]) = (position, row);
            count++;
        }

        if (!isSorted)
        {
            Array.Sort(keys, order, 0, count);
        }

        return count;
    }

    private int Bin(SampleTable table, SampleTable into, int lane, int count)
    {
        int written = 0;
        for (int first = 0; first < count;)
        {
            int size = SizeOfBin(first, count);
            int start = written;
            Summarise(table, into, lane, first..(first + size), ref written);
            for (int column = 0; column < table.Covariates; column++)
            {
                Interpolate(table, column, into, lane, first..(first + size), start..written);
            }

            first += size;
        }

        return written;
    }

    /// <summary>The same sizes from either end: what lies outside a bin sets its size.</summary>
    private int SizeOfBin(int first, int count)
    {
        int left = count - first, largest = Math.Max(2, count / fewestBins);
        int size = Math.Min((int)((growth - 1) * first) + 2, (int)((left * (1 - (1 / growth))) + (2 / growth)));
        return left <= 2 ? left : Math.Clamp(size, 2, largest);
    }

    private int MostRows(int count)
    {
        int rows = 0;
        for (int first = 0; first < count; first += SizeOfBin(first, count))
        {
            rows += 2;
        }

        return rows;
    }

    private void Summarise(SampleTable table, SampleTable into, int lane, Range bin, ref int written)
    {
        ReadOnlySpan<double> positions = keys.AsSpan(bin), weights = table.Weights;
        ReadOnlySpan<int> rows = order.AsSpan(bin);
        double origin = positions[positions.Length / 2], total = 0, mean = 0, second = 0, third = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            double weight = weights[table.IndexOf(rows[i], lane)], gap = positions[i] - origin;
            (total, mean) = (total + weight, mean + (weight * gap));
            (second, third) = (second + (weight * gap * gap), third + (weight * gap * gap * gap));
        }

        if (table.Kind == SampleShape.Interval)
        {
            // A range has two ends, so two of the bin's own rows stand for it.
            foreach (int row in (ReadOnlySpan<int>)[rows[rows.Length / 4], rows[3 * rows.Length / 4]])
            {
                Lanes.Doubles(ref into.Upper[written])[lane] = table.Uppers[table.IndexOf(row, lane)];
                Put(into, lane, written++, table.Times[table.IndexOf(row, lane)], total / 2);
            }

            return;
        }

        mean /= total;
        double variance = (second / total) - (mean * mean);
        double lean = ((third / total) - (mean * ((3 * variance) + (mean * mean)))) / (2 * variance);
        double reach = Math.Sqrt(variance + (lean * lean)), upperShare = (reach - lean) / (2 * reach);
        if (upperShare is > 0 and < 1)
        {
            Put(into, lane, written++, origin + mean + lean - reach, total * (1 - upperShare));
            Put(into, lane, written++, origin + mean + lean + reach, total * upperShare);
        }
        else
        {
            Put(into, lane, written++, origin + mean, total);
        }
    }

    /// <summary>
    /// Gives a bin's rows a score from its regression on the position, which keeps the score's total.
    /// </summary>
    private void Interpolate(SampleTable table, int column, SampleTable into, int lane, Range bin, Range made)
    {
        ReadOnlySpan<double> positions = keys.AsSpan(bin), scores = Lanes.Doubles(table.Covariate(column).Span);
        ReadOnlySpan<int> rows = order.AsSpan(bin);
        double origin = positions[0], gaps = 0, squares = 0, total = 0, products = 0;
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int i = 0; i < rows.Length; i++)
        {
            double gap = positions[i] - origin, score = scores[table.IndexOf(rows[i], lane)];
            (gaps, squares, total, products) =
                (gaps + gap, squares + (gap * gap), total + score, products + (gap * score));
            (least, most) = (score < least ? score : least, score > most ? score : most);
        }

        double centre = gaps / rows.Length, spread = squares - (gaps * centre);
        double slope = spread > 0 ? (products - (total * centre)) / spread : 0;
        for (int row = made.Start.Value; row < made.End.Value; row++)
        {
            double score = (total / rows.Length) + (slope * (into.Time[row][lane] - origin - centre));
            Lanes.Doubles(ref into.Covariate(column)[row])[lane] = Math.Max(least, Math.Min(score, most));
        }
    }

    private static void Put(SampleTable table, int lane, int row, double time, double weight) =>
        (Lanes.Doubles(ref table.Time[row])[lane], Lanes.Doubles(ref table.Weight[row])[lane]) = (time, weight);
}
