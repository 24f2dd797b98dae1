namespace Tori.Solvers;

/// <summary>Refuses a computation before it takes more memory than it may have.</summary>
internal static class Memory
{
    private const double Gigabyte = 1 << 30;

    /// <summary>What fits here would take hours, so that no machine is a reason to allow more.</summary>
    private const double MostBytes = 4 * Gigabyte;

    /// <summary>The rest is left to the collector and to what the study has found.</summary>
    private const double AvailableShare = 0.5;

    /// <summary>Any machine has this much, so a small computation need not ask.</summary>
    private const double SureBytes = Gigabyte / 16;

    /// <summary>Whether an estimate fell short after all, on this thread or on one that shared its loop.</summary>
    public static bool HasRunOut(Exception failure) => failure.GetBaseException() is OutOfMemoryException;

    /// <summary>The subject is a plural that completes "… need so much memory".</summary>
    public static void Require(double bytes, string subject)
    {
        if (bytes <= SureBytes)
            return;
        double allowed = Math.Min(MostBytes, AvailableShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        if (bytes > allowed)
        {
            throw new ResolutionException($"{subject} need about {Format.Number(bytes / Gigabyte, 2)} GB of memory, "
                + $"and the limit is {Format.Number(allowed / Gigabyte, 2)} GB");
        }
    }
}
