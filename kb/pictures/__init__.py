"""SVG pictures that any formalism may use: arcs, spans, trees and charts."""
