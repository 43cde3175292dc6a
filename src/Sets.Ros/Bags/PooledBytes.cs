using System.Buffers;

namespace Sets.Ros.Bags;

/// <summary>A buffer that is used again for chunk after chunk, so that reading a bag of any size makes no garbage.</summary>
internal sealed class PooledBytes : IDisposable
{
    private byte[] _array = [];

    public int Length { get; private set; }

    public Memory<byte> Memory => _array.AsMemory(0, Length);

    /// <summary>Keeps the bytes that it had, up to the new length.</summary>
    public Span<byte> Resize(int length)
    {
        if (length > _array.Length)
        {
            byte[] larger = ArrayPool<byte>.Shared.Rent(length);
            Memory.CopyTo(larger);
            ArrayPool<byte>.Shared.Return(_array);
            _array = larger;
        }

        Length = length;
        return Memory.Span;
    }

    /// <summary>Takes that many bytes from a place in a stream, or those that are there.</summary>
    public Span<byte> ReadFrom(Stream stream, long offset, int length)
    {
        stream.Position = offset;
        Length = 0;
        return Resize(stream.ReadAtLeast(Resize(length), length, throwOnEndOfStream: false));
    }

    /// <summary>Gives the memory back. The buffer is then empty, and may be used again.</summary>
    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_array);
        _array = [];
        Length = 0;
    }
}
