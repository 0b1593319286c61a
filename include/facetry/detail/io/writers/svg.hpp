// Draws a mesh as SVG: shaded faces, dashed hidden edges, axes, and the vertices' numbers when they are few.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <string_view>

#include "../text/decoder.hpp"
#include "../text/text_writer.hpp"
#include "scene.hpp"

namespace facetry::detail {

class SvgWriter {
 public:
  SvgWriter(TextWriter& out, const io::Mesh& mesh)
      : out_(out), mesh_(mesh), scene_(mesh), edges_(scene_.edges()) {}

  void write(const std::string& title) {
    const Point& page = scene_.page();
    out_ << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << page.x() << R"(" height=")" << page.y()
         << R"(" viewBox="0 0 )" << page.x() << ' ' << page.y()
         << R"(" font-family="sans-serif" font-size="13" text-anchor="middle")"
         << " stroke-linejoin=\"round\" stroke-linecap=\"round\">\n";
    if (!title.empty()) out_ << "<title>" << escaped(title) << "</title>\n";
    out_ << "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";
    if (mesh_.vertices.rows() == 0) {
      write_label(page / 2, "the empty set", grey);
    } else {
      mesh_.vertices.cols() == 2 ? write_plane_axes() : write_space_axes();
      write_faces();
      write_edges();
      if (mesh_.vertices.rows() <= most_numbered) write_vertices();
    }
    if (scene_.stretched()) write_label({page.x() / 2, 16}, "each axis has its own scale", grey);
    out_ << "</svg>\n";
  }

 private:
  using Point = Eigen::Vector2d;

  static constexpr Index most_numbered = 40;
  static constexpr const char* ink = "#16324f";
  static constexpr const char* grey = "#6b7785";

  static std::string escaped(std::string_view bytes) {
    std::string text;
    for (const char c : printable(bytes)) {
      text += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : std::string(1, c);
    }
    return text;
  }

  static double on_page(double x) { return std::round(100 * x) / 100; }
  static Text& put(Text& text, const Point& point) {
    return text << on_page(point.x()) << ',' << on_page(point.y());
  }

  void write_label(const Point& middle, std::string_view text, const char* colour) {
    out_ << "<text x=\"" << on_page(middle.x()) << "\" y=\"" << on_page(middle.y() + 4.5) << "\" fill=\""
         << colour << "\">" << text << "</text>\n";
  }

  void write_rule(const Point& from, const Point& to) {
    put(put(out_ << "<path d=\"M", from) << ' ', to) << "\" stroke=\"" << grey << "\"/>\n";
  }

  // A scale below and one to the left, each marked with the least and the greatest coordinate.
  void write_plane_axes() {
    const Point corner = {Scene::margin - 30, scene_.page().y() - Scene::margin + 30};
    for (Index j = 0; j < 2; ++j) {
      const Point outwards = j == 0 ? Point(0, 1) : Point(-1, 0);
      const auto foot = [&](Index vertex) {
        Point point = corner;
        point(j) = scene_.position(vertex)(j);
        return point;
      };
      const auto write_along = [&](const Point& at, std::string_view text) {
        const Point middle = at + 15 * outwards;
        put(out_ << "<g transform=\"rotate(" << -90 * j << ' ', middle) << ")\">";
        write_label(middle, text, grey);
        out_ << "</g>\n";
      };
      std::array<Index, 2> ends{};
      const std::array<double, 2> values = {mesh_.vertices.col(j).minCoeff(ends.data()),
                                            mesh_.vertices.col(j).maxCoeff(&ends[1])};
      write_rule(foot(ends[0]), foot(ends[1]));
      const double room = (foot(ends[1]) - foot(ends[0])).norm();
      for (std::size_t k = 0; k < (room > 50 ? 2U : 1U); ++k) {
        write_rule(foot(ends[k]), foot(ends[k]) + 5 * outwards);
        write_along(foot(ends[k]), short_number(values[k], values[1] - values[0]));
      }
      if (room > 120) write_along((foot(ends[0]) + foot(ends[1])) / 2, "x" + std::to_string(j + 1));
    }
  }

  // With enough digits to tell the two ends of a `range` apart.
  static std::string short_number(double value, double range) {
    const double more = range > 0 && value != 0 ? std::log10(std::abs(value)) - std::log10(range) : 0;
    std::array<char, 32> text{};
    const int digits = 4 + static_cast<int>(std::clamp(more, 0.0, 13.0));
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value + 0.0,
                                       std::chars_format::general, digits)
                             .ptr};
  }

  void write_space_axes() {
    const Point origin = {44, scene_.page().y() - 38};
    for (Index j = 0; j < 3; ++j) {
      write_rule(origin, origin + 24 * scene_.axis(j));
      write_label(origin + 24 * scene_.axis(j) + 11 * scene_.axis(j).normalized(),
                  "x" + std::to_string(j + 1), grey);
    }
  }

  void write_faces() {
    out_.rows(length(mesh_.faces), 10, [&](Text& text, Index f) {
      const IndexRange face = mesh_.faces[f];
      if (face.size() < 3 || !scene_.faces_the_viewer(f)) return;
      const double light = scene_.on_a_cut(face) ? 1.14 : scene_.brightness(f);
      const auto channel = [&](double dark, double bright) {
        return std::lround(dark + (bright - dark) * light);
      };
      text << "<polygon points=\"";
      for (const int& vertex : face)
        put(text << (&vertex == face.begin() ? "" : " "), scene_.position(vertex));
      text << "\" fill=\"rgb(" << channel(62, 208) << ',' << channel(118, 229) << ',' << channel(178, 246)
           << ")\"/>\n";
    });
  }

  bool is_cut(const Scene::Edge& edge) const {
    const std::array<int, 2> ends = {edge.from, edge.to};
    return scene_.on_a_cut({ends.data(), ends.data() + 2});
  }

  void write_edges() {
    const double width =
        on_page(std::clamp(16 / std::sqrt(static_cast<double>(edges_.size() + 1)), 0.05, 1.6));
    const auto write_group = [&](const char* style, double stroke_width, auto belongs) {
      if (std::none_of(edges_.begin(), edges_.end(), belongs)) return;
      out_ << "<g stroke=\"" << ink << "\" stroke-width=\"" << on_page(stroke_width) << '"' << style << ">\n";
      out_.rows(edges_.size(), 4, [&](Text& text, Index e) {
        if (!belongs(edges_[e])) return;
        put(put(text << "<path d=\"M", scene_.position(edges_[e].from)) << ' ', scene_.position(edges_[e].to))
            << "\"/>\n";
      });
      out_ << "</g>\n";
    };
    using Edge = Scene::Edge;
    write_group(R"( class="cut" stroke-opacity="0.2")", 0.6 * width,
                [&](const Edge& e) { return is_cut(e) && !e.hidden; });
    write_group(R"( class="hidden" stroke-opacity="0.55" stroke-dasharray="5 5")", 0.7 * width,
                [&](const Edge& e) { return e.hidden && !is_cut(e); });
    write_group(R"( class="visible")", width, [&](const Edge& e) { return !e.hidden && !is_cut(e); });
  }

  // How far `point` is from the nearest edge or vertex, as far as that matters to a label.
  double clearance(const Point& point) const {
    double least = 14;
    for (const Scene::Edge& edge : edges_) {
      const Point along = scene_.position(edge.to) - scene_.position(edge.from);
      const Point offset = point - scene_.position(edge.from);
      const double share = along.isZero() ? 0 : std::clamp(offset.dot(along) / along.squaredNorm(), 0.0, 1.0);
      least = std::min(least, (offset - share * along).norm());
    }
    for (const Point& label : labels_) least = std::min(least, (point - label).norm() - 9);
    return least;
  }

  // The clearest spot around a vertex; among equals, the farthest from the middle of the page.
  Point label_spot(const Point& vertex) const {
    Point best = vertex;
    double best_score = -1e9;
    for (int step = 0; step < 24; ++step) {
      const double angle = step * 3.141592653589793 / 12;
      const Point spot = vertex + 15 * Point(std::cos(angle), -std::sin(angle));
      const double score = clearance(spot) + 0.02 * (spot - scene_.page() / 2).norm();
      if (score > best_score) best = spot;
      best_score = std::max(best_score, score);
    }
    return best;
  }

  void write_vertices() {
    for (int vertex = 0; vertex < mesh_.vertices.rows(); ++vertex) {
      if (scene_.on_a_cut({&vertex, &vertex + 1})) continue;
      const auto shows_it = [&](const Scene::Edge& e) {
        return !e.hidden && (e.from == vertex || e.to == vertex);
      };
      const bool seen = edges_.empty() || std::any_of(edges_.begin(), edges_.end(), shows_it);
      const Point& at = scene_.position(vertex);
      out_ << "<circle cx=\"" << on_page(at.x()) << "\" cy=\"" << on_page(at.y()) << R"(" r="3" stroke=")"
           << ink << "\" fill=\"" << (seen ? ink : "white") << "\"/>\n";
      if (mesh_.numbers.empty() || mesh_.numbers[to_size(vertex)] < 0) continue;
      labels_.push_back(label_spot(at));
      write_label(labels_.back(), std::to_string(Index{mesh_.numbers[to_size(vertex)]} + 1), ink);
    }
  }

  TextWriter& out_;
  const io::Mesh& mesh_;
  Scene scene_;
  Array<Scene::Edge> edges_;
  Array<Point> labels_;
};

}  // namespace facetry::detail
