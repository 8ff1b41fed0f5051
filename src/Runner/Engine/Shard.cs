using System.Globalization;
using SimFarm.Scenarios;

namespace SimFarm.SimRunner.Engine;

/// <param name="Index">From 0.</param>
internal readonly record struct Shard(int Index, int Count)
{
    public const int MostShards = 10_000;

    public string Name => $"shard-{Index}-of-{Count}";

    public static Shard Parse(string text)
    {
        var numbers = Array.ConvertAll(
            text.Split('/'),
            part => int.TryParse(part.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
                ? number
                : -1);
        if (numbers is not [>= 0 and var index, >= 1 and <= MostShards and var count])
        {
            throw new InputException(
                $"--shard takes I/N, such as 0/4, with N from 1 to {MostShards:N0}; '{text}' is not that.");
        }

        return index < count
            ? new Shard(index, count)
            : throw new InputException(
                $"--shard {text}: shards count from 0, so the last of {count} is {count - 1}/{count}.");
    }

    public override string ToString() => $"{Index}/{Count}";
}
