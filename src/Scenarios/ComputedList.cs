using System.Collections;

namespace SimFarm.Scenarios;

/// <summary>A list that makes an item each time it is asked for, and so takes no room for them.</summary>
internal sealed class ComputedList<T>(int count, Func<int, T> make) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] =>
        (uint)index < count ? make(index) : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, count).Select(make).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal static class ComputedList
{
    public static IReadOnlyList<TResult> Map<T, TResult>(this IReadOnlyList<T> items, Func<T, TResult> convert) =>
        new ComputedList<TResult>(items.Count, index => convert(items[index]));

    /// <summary>One list after another. None may be empty.</summary>
    public static IReadOnlyList<T> Chain<T>(IReadOnlyList<IReadOnlyList<T>> lists)
    {
        int count = 0;
        int[] starts = [.. lists.Select(list => (count += list.Count) - list.Count)];
        return new ComputedList<T>(count, index =>
        {
            int found = Array.BinarySearch(starts, index);
            int list = found >= 0 ? found : ~found - 1;
            return lists[list][index - starts[list]];
        });
    }
}
