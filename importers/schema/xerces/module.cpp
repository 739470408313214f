#include "importers/schema/module.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>
#include <xercesc/framework/MemBufInputSource.hpp>
#include <xercesc/framework/XMLGrammarPoolImpl.hpp>
#include <xercesc/sax/Locator.hpp>
#include <xercesc/sax2/Attributes.hpp>
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/sax2/SAX2XMLReader.hpp>
#include <xercesc/sax2/XMLReaderFactory.hpp>
#include <xercesc/util/TransService.hpp>

namespace dpmn {
namespace {

using namespace xercesc;

struct SchemaFile {
  std::u16string_view name;
  std::string_view text;
};

constexpr SchemaFile schemaFiles[] = {
#include "bpmn_schemas.inc"
};

std::string narrowed(const std::u16string& text) {
  return reinterpret_cast<const char*>(TranscodeToStr(text.c_str(), "UTF-8").str());
}

std::unique_ptr<InputSource> sourceOf(std::string_view text, const XMLCh* name) {
  return std::make_unique<MemBufInputSource>(reinterpret_cast<const XMLByte*>(text.data()), text.size(), name);
}

/// Gives the embedded schemas by name, and nothing for any other name.
class EmbeddedSchemas : public DefaultHandler {
 public:
  InputSource* resolveEntity(const XMLCh* /*publicId*/, const XMLCh* systemId) override {
    for (const SchemaFile& file : schemaFiles) {
      if (systemId != nullptr && file.name == systemId) return sourceOf(file.text, systemId).release();
    }
    return sourceOf("", u"").release();
  }
};

std::unique_ptr<SAX2XMLReader> makeReader(XMLGrammarPool* grammars) {
  std::unique_ptr<SAX2XMLReader> reader(XMLReaderFactory::createXMLReader(XMLPlatformUtils::fgMemoryManager, grammars));
  // This scanner knows no DTDs, so it can neither load nor expand an entity.
  reader->setProperty(XMLUni::fgXercesScannerName, const_cast<XMLCh*>(XMLUni::fgSGXMLScanner));
  reader->setFeature(XMLUni::fgXercesDisableDefaultEntityResolution, true);
  reader->setFeature(XMLUni::fgXercesLoadExternalDTD, false);
  reader->setFeature(XMLUni::fgXercesLoadSchema, false);
  reader->setFeature(XMLUni::fgSAX2CoreValidation, true);
  reader->setFeature(XMLUni::fgXercesUseCachedGrammarInParse, true);
  return reader;
}

std::unique_ptr<XMLGrammarPool> loadGrammars() {
  static std::once_flag initialised;
  std::call_once(initialised, [] { XMLPlatformUtils::Initialize(); });
  auto grammars = std::make_unique<XMLGrammarPoolImpl>();
  EmbeddedSchemas schemas;
  const auto reader = makeReader(grammars.get());
  reader->setEntityResolver(&schemas);
  const std::unique_ptr<InputSource> top(schemas.resolveEntity(nullptr, u"BPMN20.xsd"));
  if (reader->loadGrammar(*top, Grammar::SchemaGrammarType, true) == nullptr) return nullptr;
  grammars->lockPool();
  return grammars;
}

/// Xerces reports a fault just before the start or end of the element that has it. This finds that element.
class ViolationPlacer : public DefaultHandler {
 public:
  ViolationPlacer(DpmnSchemaListener* listener, void* context) : listener_(listener), context_(context) {}

  void setDocumentLocator(const Locator* locator) override { locator_ = locator; }

  void startElement(const XMLCh* /*uri*/, const XMLCh* name, const XMLCh* /*qualified*/,
                    const Attributes& attributes) override {
    const XMLCh* id = attributes.getValue(u"id");
    const Place place{name, id != nullptr ? id : open_.back().place.id, locator_->getLineNumber()};
    open_.back().children.push_back(place);
    open_.push_back({place, {}});
    reportPending();
  }

  void endElement(const XMLCh* /*uri*/, const XMLCh* /*name*/, const XMLCh* /*qualified*/) override {
    reportPending();
    open_.pop_back();
  }

  void error(const SAXParseException& fault) override { pending_.emplace_back(fault.getMessage()); }

  void fatalError(const SAXParseException& fault) override {
    open_.back().place.line = fault.getLineNumber();
    pending_.push_back(std::u16string(fault.getMessage()) + u"; the rest of the file was not held to the schema");
  }

  void reportPending() {
    for (const std::u16string& message : pending_) {
      const Place& place = culprit(message);
      const std::string tag = narrowed(place.tag);
      const std::string id = narrowed(place.id);
      const std::string text = narrowed(message);
      const DpmnSchemaViolation violation{static_cast<int>(place.line), 1, tag.c_str(), id.c_str(), text.c_str()};
      listener_(context_, &violation);
    }
    pending_.clear();
  }

 private:
  struct Place {
    std::u16string tag;
    std::u16string id;
    XMLFileLoc line = 1;
  };
  struct OpenElement {
    Place place;
    std::vector<Place> children;
  };

  /// A misplaced child is reported at the end of its parent, and only by its name.
  const Place& culprit(const std::u16string& message) const {
    const auto isNamed = [&](const Place& child) {
      return message.starts_with(u"element '" + child.tag + u"' is not");
    };
    const std::vector<Place>& children = open_.back().children;
    if (std::count_if(children.begin(), children.end(), isNamed) != 1) return open_.back().place;
    return *std::find_if(children.begin(), children.end(), isNamed);
  }

  DpmnSchemaListener* listener_;
  void* context_;
  const Locator* locator_ = nullptr;
  std::vector<OpenElement> open_{{{u"definitions", u"", 1}, {}}};
  std::vector<std::u16string> pending_;
};

}  // namespace
}  // namespace dpmn

bool dpmnCheckSchema(const char* text, std::size_t size, DpmnSchemaListener* listener, void* context) {
  try {
    // Even a locked pool works out parts of a type at their first use, so threads do not share one.
    thread_local const auto grammars = dpmn::loadGrammars();
    if (grammars == nullptr) return false;
    dpmn::ViolationPlacer placer(listener, context);
    const auto reader = dpmn::makeReader(grammars.get());
    reader->setContentHandler(&placer);
    reader->setErrorHandler(&placer);
    const auto source = dpmn::sourceOf({text, size}, u"model");
    source->setEncoding(u"UTF-8");
    reader->parse(*source);
    placer.reportPending();
    return true;
  } catch (...) {
    return false;
  }
}
