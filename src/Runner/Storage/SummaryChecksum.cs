using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// A hash of a summary's values, and of what the manifest says about them. It is part of the format.
/// </summary>
internal sealed class SummaryChecksum
{
    private readonly XxHash3 hash = new();

    public SummaryChecksum(Manifest manifest) => Add(
        manifest.Fingerprint,
        [$"{manifest.Seed}", manifest.Level, manifest.Cells, manifest.Replications, manifest.NumericsVersion]);

    public string Value => $"{hash.GetCurrentHashAsUInt64():x16}";

    /// <summary>Takes in one column of one row group.</summary>
    public void Add(string name, object?[] values)
    {
        Add(name);
        foreach (var value in values)
        {
            switch (value)
            {
                case null:
                    Add(TypeCode.Empty, 0);
                    break;
                case string text:
                    Add(text);
                    break;
                case double number:
                    Add(TypeCode.Double, BitConverter.DoubleToInt64Bits(number));
                    break;
                default:
                    Add(TypeCode.Int64, Convert.ToInt64(value, null));
                    break;
            }
        }
    }

    private void Add(string text)
    {
        Add(TypeCode.String, text.Length);
        hash.Append(System.Text.Encoding.UTF8.GetBytes(text));
    }

    private void Add(TypeCode kind, long bits) => hash.Append(MemoryMarshal.AsBytes<long>([(long)kind, bits]));
}
