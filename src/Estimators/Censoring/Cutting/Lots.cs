using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Censoring;

/// <summary>Chooses units at random. Only the first lane is read, which is the same on every processor.</summary>
internal static class Lots
{
    /// <summary>Moves a random choice of the items to the front, in random order.</summary>
    public static T[] Choose<T>(this RandomLanes random, T[] items, int count)
    {
        for (int i = 0; i < count; i++)
        {
            int other = i + (int)(random.Uniform()[0] * (items.Length - i));
            (items[i], items[other]) = (items[other], items[i]);
        }

        return items[..count];
    }

    /// <summary>The places of so many of the lifetimes, in random order.</summary>
    public static int[] Units(this RandomLanes random, IReadOnlyList<double> lives, int count) => count <= lives.Count
        ? random.Choose([.. Enumerable.Range(0, lives.Count)], count)
        : throw new DefinitionException($"the plan needs {count} units, but the data have {lives.Count}.");
}
