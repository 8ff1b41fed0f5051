using SimFarm.Scenarios;
using SimFarm.SimRunner.Reports.Outside;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

/// <summary>On files that pyarrow and fastparquet wrote. parquet-files/generate.py says what is in them.</summary>
public sealed class ForeignParquetTests
{
    private static readonly IEnumerable<int> Rows = Enumerable.Range(0, 100);

    [Theory]
    [InlineData("version-1")]
    [InlineData("version-2")]
    [InlineData("runs-none")]
    [InlineData("runs-snappy")]
    [InlineData("runs-gzip")]
    [InlineData("runs-brotli")]
    [InlineData("runs-zstd")]
    [InlineData("runs-lz4")]
    public void Booleans_KeepTheirValues(string file)
    {
        static double Flag(int row) => (row < 60 ? row >= 30 : row % 3 == 0) ? 1 : 0;
        Assert.Equal(Rows.Select(Flag), Read(PathOf(file), "required"));
        Assert.Equal(Rows.Select(row => row % 7 == 0 ? double.NaN : Flag(row)), Read(PathOf(file), "flag"));
    }

    [Theory]
    [InlineData("version-1", "half")]
    [InlineData("version-2", "half")]
    [InlineData("version-2", "bytes")]
    [InlineData("version-2", "comma")]
    [InlineData("bare-lz4", "half")]
    public void Numbers_KeepTheirValues(string file, string column) =>
        Assert.Equal(Rows.Select(row => row % 7 == 0 ? double.NaN : row / 4.0), Read(PathOf(file), column));

    [Theory]
    [InlineData("hadoop-lz4", "half", "'half' cannot be read. It is compressed with Hadoop's framed LZ4")]
    [InlineData("version-1", "day", "'day' cannot be read. It holds dates")]
    [InlineData("version-1", "clock", "'clock' cannot be read. It holds dates")]
    [InlineData("version-1", "list", "'list' cannot be read. It holds lists")]
    [InlineData("version-1", "doubtful", "'1,250' is ambiguous")]
    public void WhatCannotBeRead_IsRefusedByName(string file, string column, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(PathOf(file), column)).Message);

    [Fact]
    public void FlippedBit_IsFoundByThePageChecksum()
    {
        using var folder = new Workspace();
        byte[] bytes = File.ReadAllBytes(PathOf("version-1"));
        bytes[bytes.AsSpan().IndexOf("0,250"u8)] ^= 1;
        File.WriteAllBytes(folder.PathOf("flipped.parquet"), bytes);
        Assert.Contains(
            "checksum", Assert.Throws<InputException>(() => Read(folder.PathOf("flipped.parquet"), "comma")).Message);
    }

    // The decoders come from libraries that a trimmed native build could lose.
    [Fact]
    public void Summarize_GroupsByRunLengthBooleans()
    {
        using var folder = new Workspace();
        string output = folder.Succeed(
            "summarize", PathOf("version-2"), "--estimate", "half", "--truth", "0", "--by", "required",
            "--format", "csv").Output;
        Assert.Equal(
            ["False 56", "True 44"], Csv.Parse(output).Select(row => $"{row["required"]} {row["replications"]}"));
    }

    private static string PathOf(string name) =>
        Repository.PathOf($"tests/SimRunner.Tests/Reports/parquet-files/{name}.parquet");

    private static double[] Read(string path, string column)
    {
        EstimateFile file = EstimateFile.Open(path);
        return [.. file.Read([], [file.Column(column, "--estimate")]).Select(line => line.Numbers[0])];
    }
}
