namespace Tori.Solvers.Collocation;

/// <summary>
/// How an orbit is cut into pieces. Their durations are unknowns, so a cutting says only where its ends lie on the one
/// that it was made from.
/// </summary>
/// <param name="shares">The share of the period that each piece took when the cutting was made.</param>
/// <param name="parent">The cutting that it was made from, if any.</param>
/// <param name="positions">Where each piece starts on the parent, as a piece's number and a share of that piece.</param>
internal sealed class Pieces(double[] shares, Pieces? parent = null, double[]? positions = null)
{
    public int Count => shares.Length;

    public double[] Shares => shares;

    /// <summary>Where each piece starts on an earlier cutting; null if this one does not descend from it.</summary>
    public double[]? PositionsOn(Pieces ancestor)
    {
        if (parent is null || positions is null)
            return null;
        if (parent == ancestor)
            return positions;
        if (parent.PositionsOn(ancestor) is not { } outer)
            return null;
        return Array.ConvertAll(positions, position =>
        {
            int piece = (int)position;
            return double.Lerp(outer[piece], piece + 1 < outer.Length ? outer[piece + 1] : ancestor.Count, position - piece);
        });
    }
}
